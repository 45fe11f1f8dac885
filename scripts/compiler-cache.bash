# shellcheck shell=bash
# Sets ccache up for a script that builds. Source it from the top of the tree.

# Relative paths let clones in other folders share one cache.
export CCACHE_BASEDIR="$PWD" CCACHE_NOHASHDIR=1
# ccache lives under HOME, and stops every compilation if it cannot write there.
if [[ -z "${CCACHE_DIR:-}" ]] && ! { [[ -d "${HOME:-}" ]] && (file="$(mktemp -p "$HOME")" && rm "$file") 2>/dev/null; }; then
  export CCACHE_DIR="$PWD/build/ccache"
fi
