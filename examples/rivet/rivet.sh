# shellcheck shell=bash
# Sourced by the scripts beside it.

# shellcheck source=examples/setup.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../setup.sh"

# run_with_rivet SCRIPT ARGUMENT... runs a script of this folder in the Python that has Rivet.
run_with_rivet() {
    find_tool rivet-mkhtml rivet ||
        fail "this needs Rivet 4 on the PATH, or micromamba, mamba or conda to install it"
    local python=$mcnlo_tool_prefix/bin/python3
    [[ -x $python ]] || python=python3
    export MCNLO_RIVET_BIN=$mcnlo_tool_prefix/bin
    exec "$python" -B "$mcnlo_root/examples/rivet/$1" "${@:2}"
}
