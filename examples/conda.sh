# shellcheck shell=bash disable=SC2034,SC2154
# Sourced by setup.sh: conda environments, for users without root. A ROW is one of its build_needs.

# Prints the program that makes environments, if there is one. A shell that conda has set up has
# only a function of that name, and the program in a variable.
conda_installer() {
    local name
    for name in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}"; do
        if [[ -n $name ]] && type -P -- "$name"; then return; fi
    done
}

# conda_install PREFIX PACKAGE...
conda_install() {
    local prefix=$1 action=create
    shift
    [[ ! -d $prefix/conda-meta ]] || action=install
    say "installing from conda-forge into $prefix: $*"
    # Conda's own folder for downloads is often shared, or in a small home folder.
    CONDA_PKGS_DIRS=${CONDA_PKGS_DIRS:-$mcnlo_own_environment-packages} "$(conda_installer)" "$action" \
        --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@" >&2 ||
        fail "could not install $* from conda-forge"
}

# lacking_in PREFIX ROW... prints conda's packages for the headers that the environment lacks, and
# for the commands that neither it nor the system has.
lacking_in() {
    local prefix=$1 row package sign
    shift
    for row in "$@"; do
        read -r _ package sign <<<"$row"
        if [[ $sign == '<'* ]]; then
            [[ -e $prefix/include/${sign:1:-1} ]] || echo "$package"
        elif [[ $sign != c++ || -z ${CXX:-} ]]; then
            PATH=$prefix/bin:$PATH type -P "$sign" >/dev/null || echo "$package"
        fi
    done
}

# system_has ROW...
system_has() {
    local row package sign prefixes prefix
    IFS=: read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}:/usr:/usr/local"
    for row in "$@"; do
        read -r package _ sign <<<"$row"
        if has_apt; then
            is_installed "$package" || return 1
        elif [[ $sign == '<'* ]]; then
            for prefix in "${prefixes[@]}"; do
                [[ ! -e $prefix/include/${sign:1:-1} ]] || continue 2
            done
            return 1
        else
            type -P "$sign" >/dev/null || return 1
        fi
    done
}

# Hides the active environment from the compiler and from CMake.
leave_environment() {
    local prefix=${CONDA_PREFIX:-} name entries entry kept
    [[ -n $prefix ]] || return 0
    for name in CC CXX AR RANLIB LD NM CFLAGS CXXFLAGS CPPFLAGS LDFLAGS; do
        [[ ${!name:-} != *"$prefix"* && ${!name:-} != *-conda-* ]] || unset "$name"
    done
    for name in PATH CMAKE_PREFIX_PATH PKG_CONFIG_PATH CPATH LIBRARY_PATH LD_LIBRARY_PATH; do
        [[ -n ${!name:-} ]] || continue
        IFS=: read -ra entries <<<"${!name}"
        kept=
        for entry in "${entries[@]}"; do
            [[ $entry/ == "$prefix"/* ]] || kept+=${kept:+:}$entry
        done
        export "$name=$kept"
    done
    unset CONDA_PREFIX
}

# enter_environment PREFIX
enter_environment() {
    [[ $mcnlo_environment != "$1" ]] || return 0
    mcnlo_environment=$1
    export CONDA_PREFIX=$1 PATH=$1/bin:$PATH
    export CMAKE_PREFIX_PATH=$1${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
    # Its libraries need its own libstdc++, whichever compiler links them.
    export LDFLAGS="-L\"$1/lib\" -Wl,-rpath,\"$1/lib\" ${LDFLAGS:-}"
    [[ -n ${CXX:-} || ! -x $1/bin/c++ ]] || export CXX=$1/bin/c++
}

complete_own_environment() {
    local row package missing=()
    for row in "$@"; do
        read -r _ package _ <<<"$row"
        compgen -G "$mcnlo_own_environment/conda-meta/$package-[0-9]*.json" >/dev/null ||
            missing+=("$package")
    done
    ((${#missing[@]} == 0)) || conda_install "$mcnlo_own_environment" "${missing[@]}"
}

# use_own_environment ROW... It has its own compiler and tools, since the system's may be too old.
use_own_environment() {
    [[ -n ${MCNLO_NO_INSTALL:-} ]] || exclusively complete_own_environment "$@"
    [[ ${CONDA_PREFIX:-} == "$mcnlo_own_environment" ]] || leave_environment
    enter_environment "$mcnlo_own_environment"
}

# find_tool COMMAND PACKAGE sets mcnlo_tool_prefix to where one of the field's programs is: in
# MCNLO_ECOSYSTEM, in an environment of an earlier run, on the PATH, or else in a new environment.
# It fails if there is none, and none can be made.
find_tool() {
    local own=$mcnlo_build/$2 on_path prefix
    on_path=$(PATH=$mcnlo_users_path type -P -- "$1") || true
    for prefix in "${MCNLO_ECOSYSTEM:-}" "$own" "$mcnlo_build/ecosystem" "${on_path%/bin/*}"; do
        if [[ -n $prefix && -x $prefix/bin/$1 ]]; then
            mcnlo_tool_prefix=$(CDPATH='' cd -- "$prefix" && pwd)
            return
        fi
    done
    [[ -z ${MCNLO_NO_INSTALL:-} && -n $(PATH=$mcnlo_users_path conda_installer) ]] || return 1
    PATH=$mcnlo_users_path exclusively conda_install "$own" "$2" || exit
    mcnlo_tool_prefix=$own
}
