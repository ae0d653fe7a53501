#!/usr/bin/env bash
# Proves, under wine, that lifetab works with a Windows Python and publishes Linux's figures.
#
#   tests/windows/prove.sh [--every-command] [--reproduce]
#
# It runs scenario.py on both systems, compares their releases with compare.py, and has each system
# verify and rebuild the other's. It exits 0 only if all that goes well. --every-command adds the
# smaller commands, and files that are held open. --reproduce adds `lifetab reproduce` under wine,
# which installs every library again. Each takes some minutes more.
#
# It needs Linux on x86-64, the clone's .venv, and micromamba, which fetches conda-forge's Python
# for Windows. On Debian or Ubuntu it installs wine if that is missing. What it sets up takes 2 GB,
# and is kept in LIFETAB_WINE_CACHE, by default ~/.cache/lifetab-wine.
set -euo pipefail

here="$(cd "$(dirname "$0")" && pwd)"
root="$(dirname "$(dirname "$here")")"
linux_python="$root/.venv/bin/python"
cache="$(realpath -m "${LIFETAB_WINE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lifetab-wine}")"
series="$("$linux_python" -c 'import sys; print(*sys.version_info[:2], sep=".")')"
base="$cache/python-$series"
venv="$cache/venv-$series"

export WINEPREFIX="$cache/wine" WINEDEBUG=-all LC_ALL=C.UTF-8
# Neither .NET nor a browser is wanted. numpy needs Microsoft's C library, which comes with Python.
export WINEDLLOVERRIDES="mscoree,mshtml=;ucrtbase=n,b"
# Else every job would compile every library anew, which is most of its time under wine.
unset PYTHONDONTWRITEBYTECODE

# wine gives a Windows program working streams only if they are pipes. It also complains, to no
# purpose, that it cannot read the label of the disk.
windows() { true | env -u PYTHONPATH wine "$@" 2>&1 | sed -u '/FS volume label/d'; }
on_drive_z() { echo "Z:${1//\//\\}"; }

install_wine() {
  if command -v wine >/dev/null && command -v x86_64-w64-mingw32-ld >/dev/null; then return; fi
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
    wine wine64 binutils-mingw-w64-x86-64 >/dev/null
}

set_up_wine() {
  if [ -e "$WINEPREFIX/ready" ]; then return; fi
  wineboot --init >/dev/null 2>&1
  # Libraries written in Rust draw random bytes from a DLL that wine 8 lacks. This one passes its
  # only function on to an older one of Windows that does the same.
  local dll="$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
  if [ ! -e "$dll" ]; then
    printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$cache/random.def"
    x86_64-w64-mingw32-as -o "$cache/empty.o" /dev/null
    x86_64-w64-mingw32-ld --dll -e 0 -o "$dll" "$cache/empty.o" "$cache/random.def"
  fi
  touch "$WINEPREFIX/ready"
}

fetch_python() {
  if [ -e "$base/ready" ]; then return; fi
  if ! command -v micromamba >/dev/null; then
    echo "Install micromamba: it fetches Python for Windows." >&2
    exit 1
  fi
  rm -rf "$base"
  micromamba create --quiet --yes --prefix "$base" --platform win-64 -c conda-forge "python=$series"
  # micromamba puts its own pip in lib/, as on Linux. Windows would confuse that with Lib/.
  rm -rf "${base:?}/lib"
  touch "$base/ready"
}

# By the README's own commands, so pip chooses the libraries as it does on Windows.
install_lifetab() {
  local wanted index
  wanted="$(sha256sum "$root/pyproject.toml" "$root/requirements.lock")"
  # pip under wine reads this system's variables, but not its files of settings.
  if index="$("$linux_python" -m pip config get global.index-url 2>/dev/null)"; then
    export PIP_INDEX_URL="${PIP_INDEX_URL:-$index}"
  fi
  if [ -e "$venv/ready" ] && [ "$(cat "$venv/ready")" = "$wanted" ]; then return; fi
  echo "Installing lifetab for Windows in $venv."
  rm -rf "$venv"
  windows "$base/python.exe" -m venv "$(on_drive_z "$venv")"
  (cd "$root" && windows "$venv/Scripts/python.exe" -m pip install --quiet --no-compile \
    -c requirements.lock -e .)
  # Linux's Python is of the same series, and compiles them in a fraction of the time.
  "$linux_python" -m compileall -qq -j 0 -x '/tests?/' "$base/Lib" "$venv/Lib" >/dev/null || true
  echo "$wanted" >"$venv/ready"
}

mkdir -p "$cache"
install_wine
set_up_wine
fetch_python
install_lifetab

scratch="$(mktemp -d)"
trap 'echo "Not proved. The runs are in $scratch." >&2' EXIT
cd "$scratch"

for_both=()
for option in "$@"; do
  if [ "$option" = --every-command ]; then for_both+=("$option"); fi
done

# Linux's turn is the shorter, so the rebuild of its release follows it, on the same core.
(
  "$linux_python" "$here/scenario.py" linux "${for_both[@]}"
  windows "$venv/Scripts/lifetab.exe" verify linux/release --rebuild >rebuilt.log ||
    { cat rebuilt.log; exit 1; }
) &
on_linux=$!
windows "$venv/Scripts/python.exe" "$(on_drive_z "$here/scenario.py")" windows "$@"
wait "$on_linux"

# wine turns an access list into a mode. This shows that the list was set, and no more.
for folder in windows/*/results/{ingest,validate,linkage}; do
  [[ "$(stat -c %a "$folder")" == *0 ]] || { echo "Others may enter $folder." >&2; exit 1; }
done

"$linux_python" "$here/compare.py" linux windows

echo "Linux's release, rebuilt under wine:"
grep -v ' done in ' rebuilt.log
echo "The release made under wine, rebuilt on Linux:"
"$linux_python" -m lifetab verify windows/release --rebuild | grep -v ' done in '

trap - EXIT
cd "$root"
rm -rf "$scratch"
echo "Proved, in $SECONDS s."
