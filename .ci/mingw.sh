# shellcheck shell=bash
# Debian has no expat, libyaml or liblzf for MinGW, so this builds them from its source packages.
# They lack Debian's patches, and are for the tests alone.

# shellcheck disable=SC2154 # common.sh sets it
mingw_libraries=$cache/mingw

# With a list of its own, so that the system's settings stay as they are.
download_sources() {
    local apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/list" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD")
    mkdir -p lists
    # shellcheck disable=SC2016 # apt fills these in
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' \
        'Identifier: Packages' | sort -u >list
    quietly "${apt[@]}" update && quietly "${apt[@]}" source --tar-only "$@"
}

# make_library NAME HEADERS ARGUMENT...: a static library, and its pkg-config file.
make_library() {
    rm -f ./*.o
    x86_64-w64-mingw32-gcc -O1 -w -c -I "$2" "${@:3}" &&
        x86_64-w64-mingw32-ar rc "$mingw_libraries/lib$1.a" ./*.o &&
        cp "$2"/*.h "$mingw_libraries" || return
    cat >"$mingw_libraries/$1.pc" <<END
Name: $1
Description: $1
Version: 99
Cflags: -I\${pcfiledir} -DXML_STATIC -DYAML_DECLARE_STATIC
Libs: -L\${pcfiledir} -l$1
END
}

fetch_mingw_sources() (
    mkdir -p "$mingw_libraries/sources" && cd "$mingw_libraries/sources" || exit
    [ -d expat ] && [ -d libyaml ] && exit
    download_sources expat libyaml || exit
    for name in expat libyaml; do
        mkdir -p $name && tar xf "$name"_*.orig.tar.?z -C $name --strip-components=1 || exit
    done
)

build_mingw_libraries() (
    [ ! -e "$mingw_libraries/yaml-0.1.pc" ] || exit 0
    cd "$mingw_libraries/sources" && touch expat_config.h &&
        make_library liblzf /usr/include/liblzf /usr/src/liblzf/*.c -D_int64="long long" &&
        make_library expat expat/expat/lib expat/expat/lib/xml{parse,role,tok}.c -I. \
            -DXML_STATIC -DXML_{NS,DTD,GE} -DXML_CONTEXT_BYTES=1024 -DBYTEORDER=1234 &&
        make_library yaml-0.1 libyaml/include libyaml/src/*.c -DYAML_DECLARE_STATIC \
            -DYAML_VERSION_{MAJOR,MINOR,PATCH}=0 -DYAML_VERSION_STRING='""'
)
