#!/bin/sh
# Checks the proofs in this folder with Coq alone: sh recheck.sh
# Judge Choreproof/Definitions.v and Paper/Statements.v; Audit.v holds each proof to its statement.
set -eu
cd "$(dirname "$0")"
build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
mkdir "$build/Choreproof" "$build/Paper"
files=$(cat files.txt)
for file in $files; do cp "$file" "$build/$file"; done
cp axioms.txt "$build"
cd "$build"

for file in $files; do
    echo "coqc $file"
    coqc -q -noglob -Q Choreproof Choreproof -Q Paper Paper "$file" > printed
done
cat printed

# Audit.v, the last, printed the assumptions, and then where each allowed name comes from.
grep -q -e '^Axioms:' -e '^Closed under the global context' printed
cut -d. -f3- axioms.txt > allowed
printf '%s\n' Axioms: Closed >> allowed
if sed '/^Constant/,$d' printed | grep -o '^[^ ][^ ]*' | grep -v -x -F -f allowed; then
    echo "FAILED  the proofs assume what is listed above" && exit 1
fi
sed -n '/^Constant/,$p' printed | tr -s ' \n' '\n\n' | sed -n '/^Constant$/{n;s/^Stdlib/Coq/;p;}' > found
cmp -s found axioms.txt || { echo "FAILED  an axiom is not the standard library's" && exit 1; }
echo "Coq accepted a proof of each statement in Audit.v, from the axioms in axioms.txt alone."
