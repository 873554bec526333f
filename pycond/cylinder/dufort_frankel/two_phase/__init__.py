"""The two-phase shear law: the film and the vapour's layer, marched together implicitly."""
