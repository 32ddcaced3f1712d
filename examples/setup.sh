# shellcheck shell=bash disable=SC2034
# Sourced by the run scripts: installs what is missing, and builds. It never changes directory, and
# writes only to standard error. docs/installation.md lists the variables that steer it.

set -euo pipefail

mcnlo_root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)
mcnlo_build=${MCNLO_BUILD_DIR:-$mcnlo_root/build}
[[ $mcnlo_build == /* ]] || mcnlo_build=$PWD/$mcnlo_build
mcnlo_jobs=${MCNLO_JOBS:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}
# NAME=VALUE entries of CMake's cache. A script may add to them before it builds.
mcnlo_cmake_settings=(MCNLO_BUILD_EXAMPLES=ON)
[[ -z ${MCNLO_ARCH:-} ]] || mcnlo_cmake_settings+=("MCNLO_ARCH=$MCNLO_ARCH")
mcnlo_native=${MCNLO_NATIVE:-${MCNLO_ARCH:+OFF}}
[[ -z $mcnlo_native ]] || mcnlo_cmake_settings+=("MCNLO_NATIVE=$mcnlo_native")
# The conda environment that is made when there is no root, and the one that is in use, if any.
mcnlo_own_environment=$mcnlo_build/conda
mcnlo_environment=
# As it was before an active environment was hidden from the build.
mcnlo_users_path=$PATH

# A row has Debian's package, conda-forge's, and the command or <header> by which it is recognised.
build_needs=(
    'g++ cxx-compiler c++'
    'cmake cmake cmake'
    'ninja-build ninja ninja'
    'libeigen3-dev eigen <eigen3/Eigen/Core>'
    'libgsl-dev gsl <gsl/gsl_version.h>'
    'zlib1g-dev zlib <zlib.h>'
    'libyaml-cpp-dev yaml-cpp <yaml-cpp/yaml.h>'
    'libcli11-dev cli11 <CLI/CLI.hpp>'
    'libtomlplusplus-dev tomlplusplus <toml++/toml.h>'
    'nlohmann-json3-dev nlohmann_json <nlohmann/json.hpp>'
    'libhepmc3-dev hepmc3 <HepMC3/GenEvent.h>'
    'libfastjet-dev fastjet-cxx-devel <fastjet/PseudoJet.hh>'
)
test_needs=(
    'catch2 catch2 <catch2>'
    'libbenchmark-dev benchmark <benchmark/benchmark.h>'
    'git git git'
)
build_packages=("${build_needs[@]%% *}")
test_python_packages=(pytest pytest-xdist numpy scipy matplotlib awkward babyyoda pylhe pyhepmc
    pythia8mc)

say() { printf 'mcnlo: %s\n' "$*" >&2; }

fail() {
    say "$@"
    exit 1
}

is_root() { ((EUID == 0)); }
has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }
is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

# need_packages DEBIAN_PACKAGE...
need_packages() {
    if ! has_apt; then
        say "this needs your system's equivalents of the Debian packages $*"
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if [[ -n ${MCNLO_NO_INSTALL:-} ]]; then
        say "going on without the packages ${missing[*]}"
        return
    fi
    if ! is_root; then
        command -v sudo >/dev/null ||
            fail "ask for 'apt-get install ${missing[*]}', or set MCNLO_NO_INSTALL=1 if they are" \
                "elsewhere. With micromamba, mamba or conda on the PATH, examples/run and" \
                "tests/run need no root"
        as_root=(sudo)
    fi
    say "installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
    # One unreachable source makes the update fail, although the others may be enough.
    "${as_root[@]}" apt-get update -qq >&2 || say "apt-get update failed; trying the lists at hand"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "${missing[@]}" >&2 ||
        fail "could not install ${missing[*]}; set MCNLO_NO_INSTALL=1 if they are elsewhere"
}

# Runs a command while no other script works on the build folder.
exclusively() {
    mkdir -p -- "$mcnlo_build"
    (
        if command -v flock >/dev/null; then flock 9 || true; fi
        "$@"
    ) 9>"$mcnlo_build/.lock" >&2
}

# shellcheck source=examples/conda.sh
source "$mcnlo_root/examples/conda.sh"

# need_libraries ROW... takes all of them from one place: the active conda environment, the one
# that was made earlier, the system, or a new environment.
need_libraries() {
    local active=${CONDA_PREFIX:-}
    if [[ -n $active && -z $(lacking_in "$active" "$@") ]]; then
        enter_environment "$active"
    elif [[ -d $mcnlo_own_environment/conda-meta ]]; then
        use_own_environment "$@"
    elif [[ -n ${MCNLO_NO_INSTALL:-} ]]; then
        need_packages "${@%% *}"
    else
        local installer
        installer=$(conda_installer)
        leave_environment
        if [[ -n $installer ]] && ! { is_root && has_apt; } && ! system_has "$@"; then
            CONDA_EXE=$installer use_own_environment "$@"
        else
            need_packages "${@%% *}"
        fi
    fi
}

install_python_packages() {
    local venv=$1 missing python=python3
    shift
    if ! "$mcnlo_python" -c 'import pip' 2>/dev/null; then
        if ! python3 -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null; then
            if [[ -n $(conda_installer) && -z ${MCNLO_NO_INSTALL:-} ]] && ! { is_root && has_apt; }; then
                conda_install "$venv-python" python=3.11
                python=$venv-python/bin/python
            else
                need_packages python3 python3-venv
            fi
        fi
        say "making a Python environment in $venv"
        "$python" -m venv "$venv"
    fi
    missing=$("$mcnlo_python" - "$@" <<'END'
import sys
from importlib.metadata import distributions
print(*(name for name in sys.argv[1:] if not list(distributions(name=name))))
END
    )
    [[ -n $missing ]] || return 0
    say "installing from PyPI into $venv: $missing"
    read -ra missing <<<"$missing"
    local pip=("$mcnlo_python" -m pip install --quiet --disable-pip-version-check
        --only-binary :all: "${missing[@]}")
    "${pip[@]}" --constraint "$mcnlo_root/examples/constraints.txt" || {
        say "the tested versions do not fit this Python; taking those that do"
        "${pip[@]}"
    }
}

# need_python PYPI_NAME... sets mcnlo_python.
need_python() {
    local venv=${MCNLO_VENV:-$mcnlo_root/build/venv}
    [[ $venv == /* ]] || venv=$PWD/$venv
    export MCNLO_VENV=$venv
    mcnlo_python=$venv/bin/python
    exclusively install_python_packages "$venv" "$@"
}

cached() { sed -n "s/^$1:[A-Z]*=//p" "$mcnlo_build/CMakeCache.txt" 2>/dev/null || true; }

# Of the instruction sets that -march=native stands for here.
processor_checksum() {
    { grep -m 1 -E '^(flags|Features)' /proc/cpuinfo || uname -m; } 2>/dev/null | tr ' ' '\n' |
        { grep -E '^(s?sse|avx|amx|apx|bmi|fma|f16c|abm|movbe|popcnt|xop|tbm|gfni|sve|asimd)' || true; } |
        cksum | cut -d ' ' -f 1
}

configure_and_build() {
    local setting is_current=yes generator=() log=$mcnlo_build/configure.log
    # A cache that came with a moved or copied checkout would build the old sources.
    if ! [[ $(cached CMAKE_HOME_DIRECTORY) -ef $mcnlo_root ]]; then
        rm -f -- "$mcnlo_build/CMakeCache.txt" "$mcnlo_build/build.ninja"
    fi
    # So would one that was made with other libraries.
    if [[ -f $mcnlo_build/CMakeCache.txt && $(cached MCNLO_ENVIRONMENT) != "$mcnlo_environment" ]]; then
        say "the libraries now come from ${mcnlo_environment:-the system}"
        rm -rf -- "$mcnlo_build"/{CMakeCache.txt,CMakeFiles,build.ninja,for_install}
    fi
    # A build goes on without the Pythia that was added to it, if that has been removed since.
    if [[ ${mcnlo_cmake_settings[*]} != *MCNLO_PYTHIA8=* && -n $(cached MCNLO_PYTHIA8) &&
        ! -d $(cached MCNLO_PYTHIA8)/share/Pythia8 ]]; then
        mcnlo_cmake_settings+=(MCNLO_PYTHIA8=)
    fi
    local processor before
    processor=$(processor_checksum)
    before=$(cached MCNLO_PROCESSOR)
    if [[ -n $before && $before != "$processor" && $(cached MCNLO_NATIVE) == ON && -z $mcnlo_native ]]; then
        say "$mcnlo_build was built on another kind of processor, so it is built again." \
            "With MCNLO_NATIVE=OFF one build serves all nodes"
    fi
    mcnlo_cmake_settings+=("MCNLO_PROCESSOR=$processor" "MCNLO_ENVIRONMENT=$mcnlo_environment")
    for setting in "${mcnlo_cmake_settings[@]}"; do
        [[ $(cached "${setting%%=*}") == "${setting#*=}" ]] || is_current=
    done
    if [[ ! -f $mcnlo_build/CMakeCache.txt ]]; then
        say "building in $mcnlo_build; the first time takes a few minutes"
        if command -v ninja >/dev/null; then generator=(-G Ninja); fi
    fi
    if [[ -z $is_current || ! -f $mcnlo_build/build.ninja ]]; then
        cmake -S "$mcnlo_root" -B "$mcnlo_build" ${generator[@]+"${generator[@]}"} \
            "${mcnlo_cmake_settings[@]/#/-D}" >"$log" || fail "CMake failed; its log is $log"
    fi
    if [[ -t 2 ]]; then
        cmake --build "$mcnlo_build" --parallel "$mcnlo_jobs" --target "$@"
    else
        cmake --build "$mcnlo_build" --parallel "$mcnlo_jobs" --target "$@" |
            { grep --line-buffered -v -e 'Re-checking globbed' -e 'no work to do' || true; }
    fi
}

# build_targets TARGET... Any target but the program and an example needs the tests' packages too.
build_targets() {
    if [[ $* == mcnlo_program || $* == example_in_process ]]; then
        need_libraries "${build_needs[@]}"
    else
        need_libraries "${build_needs[@]}" "${test_needs[@]}"
        mcnlo_cmake_settings+=(MCNLO_BUILD_TESTS=ON)
    fi
    exclusively configure_and_build "$@"
}

# Exports MCNLO_PROGRAM, after building the program unless that variable already names one.
need_program() {
    if [[ -z ${MCNLO_PROGRAM:-} ]]; then
        build_targets mcnlo_program
        export MCNLO_PROGRAM=$mcnlo_build/bin/mcnlo
    fi
}

# Builds the program with Pythia. It fails if there is none to be had.
add_pythia() {
    if [[ -n ${MCNLO_PYTHIA8:-} ]]; then
        mcnlo_tool_prefix=$(CDPATH='' cd -- "$MCNLO_PYTHIA8" && pwd) ||
            fail "MCNLO_PYTHIA8 must be the folder that Pythia is installed in"
    else
        find_tool pythia8-config pythia8 || return 1
    fi
    mcnlo_cmake_settings+=("MCNLO_PYTHIA8=$mcnlo_tool_prefix")
    build_targets mcnlo_program && return
    # Jobs that need no Pythia must still work.
    unset 'mcnlo_cmake_settings[${#mcnlo_cmake_settings[@]}-1]'
    mcnlo_cmake_settings+=(MCNLO_PYTHIA8=)
    build_targets mcnlo_program
    fail "could not build the program with the Pythia in $mcnlo_tool_prefix; it needs 8.310 or" \
        "later, whose prefix MCNLO_PYTHIA8 may name"
}

# need_program_for ARGUMENT... is need_program, with Pythia if that job needs it and there is one.
need_program_for() {
    [[ -z ${MCNLO_PROGRAM:-} ]] || return 0
    need_program
    [[ ${1:-} == generate || ${1:-} == shower ]] || return 0
    local argument before='' plan
    for argument in "$@"; do
        # Asking the program would use up a card or events that come through a pipe.
        if [[ $before != --output && $argument != /dev/null && (-p $argument || -c $argument) ]]; then
            return 0
        fi
        before=$argument
    done
    plan=$("$MCNLO_PROGRAM" plan "$@" 2>/dev/null </dev/null) || return 0
    if [[ $plan == *'needs-pythia = true'*'has-pythia = false'* ]]; then
        add_pythia || true # The program then says what else to do.
    fi
}

# Builds everything, and exports what the Python tests read.
prepare_tests() {
    build_targets all
    need_python "${test_python_packages[@]}"
    export MCNLO_BIN_DIR=$mcnlo_build/bin MCNLO_PROGRAM=$mcnlo_build/bin/mcnlo
    MCNLO_DATA_DIR=$(cached MCNLO_DATA_DIR)
    export MCNLO_DATA_DIR
}

# run_pytest ARGUMENT... spreads the files over the cores.
run_pytest() {
    "$mcnlo_python" -B -m pytest -c "$mcnlo_root/tests/pytest.ini" --rootdir "$mcnlo_root/tests" \
        -o "cache_dir=$mcnlo_build/pytest_cache" -n "$mcnlo_jobs" --dist loadfile "$@"
}

# run_ctest ARGUMENT... also shows the skips, which ctest hides in its log.
run_ctest() {
    local status=0
    ctest --test-dir "$mcnlo_build" --parallel "$mcnlo_jobs" --output-on-failure \
        "$@" || status=$?
    grep -a -A 1 'SKIPPED:' "$mcnlo_build/Testing/Temporary/LastTest.log" | grep -av -x -e '' -e -- |
        sort -u || true
    return "$status"
}
