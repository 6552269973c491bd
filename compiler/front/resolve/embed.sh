#!/bin/sh
# embed.sh NAME FILE: prints C that defines NAME as the bytes of FILE and a terminator.
set -eu
bytes=$(od -An -v -tu1 "$2")
echo "extern const unsigned char $1[];"
echo "const unsigned char $1[] = {"
echo "$bytes" | sed 's/[0-9][0-9]*/&,/g'
echo "0};"
