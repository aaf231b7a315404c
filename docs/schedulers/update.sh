#!/bin/sh
# Update the study in a folder, and print something only when a person should look.
# Usage: update.sh FOLDER, where FOLDER holds study.yaml and an environment .venv with taishin.
cd "$1" || exit 1
before=$(grep -s '^warning: ' update.txt)
.venv/bin/taishin update study.yaml --out results >update.txt 2>update.log
code=$?
case $code in
0)
  # A warning that stands from week to week is sent once.
  if grep '^warning: ' update.txt | grep -qvxF -e "$before"; then
    echo "taishin: the update has a new warning" && cat update.txt
  fi
  ;;
3) echo "taishin: results moved, or something needs your decision" && cat update.txt ;;
*) echo "taishin: the update failed with exit code $code" && cat update.txt update.log ;;
esac
exit $code
