# Respells the colons in a depfile's names, which xfold writes as Make and Ninja want them: "\:".
# CMake does not read that escape, and passes a bare colon on to Make, which stops at it. There the
# wildcard "?" stands in.
file(READ "${DEPFILE}" rules)
if(GENERATOR MATCHES "Makefiles")
  string(REPLACE "\\:" "?" rules "${rules}")
else()
  string(REPLACE "\\:" ":" rules "${rules}")
endif()
file(WRITE "${DEPFILE}" "${rules}")
