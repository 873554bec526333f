#!/bin/sh
# Installs the committed tree by every route, each in a new environment, and uses it from another
# folder and from the checkout's root. `make check-installs` runs every check, in several minutes;
# `make check-installs CHECKS="lowest no_compiler"` runs some.
set -eu
checkout=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone -q . "$work/clone"
unset PYCOND_BUILD
uv=$(command -v uv)
python=$work/env/bin/python
path=$PATH  # of the installer and of pycond

# install pip|uv ARGUMENTS
install() {
  installer=$1
  shift
  echo "== $installer install $*"
  rm -rf "$work/env"
  if [ "$installer" = uv ]; then
    python3 -m venv --without-pip "$work/env"
    # The wheel of an earlier route, built with or without a compiler, must not be reused.
    PATH=$path "$uv" pip install -q --python "$python" --refresh-package pycond "$@"
  else
    python3 -m venv "$work/env"
    PATH=$path "$python" -m pip install -q --no-compile "$@"
  fi
}

# use fortran|python: the back end that the installation must have.
use() {
  rm -rf "$work/elsewhere"
  mkdir "$work/elsewhere"
  (cd "$work/elsewhere" && PATH=$path "$python" "$checkout/tools/use_installed.py" "$1")
  (cd "$work/clone" && PATH=$path "$python" -m pycond reproduce >/dev/null 2>"$work/errors") ||
    { cat "$work/errors" && exit 1; }
}

resolution() {
  echo "== the dependencies and the build tools resolve from binaries alone"
  python3 tools/requirements.py >"$work/needs.txt"
  printf '%s\n' meson-python ninja 'patchelf; sys_platform == "linux"' >>"$work/needs.txt"
  for version in 3.11 3.12 3.13 3.14; do
    for platform in x86_64-manylinux_2_28 aarch64-manylinux_2_28 \
      x86_64-apple-darwin aarch64-apple-darwin x86_64-pc-windows-msvc; do
      "$uv" pip compile -q --python "$(command -v python3)" --only-binary :all: \
        --python-version $version --python-platform $platform "$work/needs.txt" >/dev/null
    done
  done
}

no_compiler() {
  mkdir "$work/bin"
  for tool in git basename sed uname; do ln -s "$(command -v $tool)" "$work/bin"; done
  # uv keeps the wheel of a commit by its URL, so the build with no compiler gets a URL of its own.
  git clone -q . "$work/second-clone"
  path=$work/bin
  echo "With only git and what it calls on the path:"
  for installer in pip uv; do
    (
      unset FC CC
      install $installer "git+file://$work/second-clone"
      use python
    )
  done
  install uv --only-binary :all: "$checkout"/dist/pycond-*-none-any.whl
  use python
  install uv --only-binary :all: "$checkout"/wheelhouse/pycond-*.whl
  use fortran
  path=$PATH
}

lowest() {
  python3 tools/requirements.py --lowest >"$work/lowest.txt"
  python3 tools/requirements.py --lowest --build >"$work/lowest-build.txt"
  install uv -c "$work/lowest.txt" --build-constraints "$work/lowest-build.txt" "$work/clone"
  use fortran
}

routes() {
  for installer in pip uv; do
    install $installer "$checkout"/dist/pycond-*.tar.gz
    use fortran
    install $installer "$checkout"/wheelhouse/pycond-*.whl
    use fortran
    install $installer "git+file://$work/clone"
    use fortran
    install $installer -e "$work/clone"
    use fortran
  done
}

[ $# -gt 0 ] || set -- resolution no_compiler lowest routes
for check; do
  case $check in
    resolution | no_compiler | lowest | routes) $check ;;
    *) echo "No check is named $check." >&2 && exit 2 ;;
  esac
done
echo "Passed: $*."
