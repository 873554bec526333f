"""The two-phase shear law: the film and the vapour's layer, by an implicit Newton scheme."""
