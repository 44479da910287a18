#!/usr/bin/env bash
# Installs or removes Strata's files, by one list. It runs from the top of the source tree.
# Usage: files.sh install|uninstall, with the variables that mk/install.mk exports, and DESTDIR if wanted.
set -euo pipefail
umask 022

action=$1
DESTDIR=${DESTDIR:-}
DESTDIR=${DESTDIR/#\~\//$HOME/} PREFIX=${PREFIX/#\~\//$HOME/} LIBDIR=${LIBDIR/#\~\//$HOME/}
if [[ $PREFIX != /* || $LIBDIR != /* ]]; then
    echo "PREFIX and LIBDIR must be absolute paths, not '$PREFIX' and '$LIBDIR'" >&2
    exit 2
fi

# place FILE COMMAND...: the command, given the file's full name as well, makes it.
place() {
    local file=$DESTDIR$1
    if [[ $action == install ]]; then
        mkdir -p "$(dirname "$file")"
        "${@:2}" "$file"
    else
        rm -f "$file"
    fi
}

# output_of COMMAND FILE
output_of() {
    local text
    text=$("$1")
    printf '%s\n' "$text" >"$2"
}

manual() {
    tools/install/manual.sh "$BUILD/strata"
}

pkg_config_module() {
    local libdir=$LIBDIR
    [[ $LIBDIR != "$PREFIX"/* ]] || libdir="\${prefix}${LIBDIR#"$PREFIX"}"
    cat <<END
prefix=${PREFIX// /\\ }
libdir=${libdir// /\\ }
includedir=\${prefix}/include

Name: strata
Description: A scalable layered video codec
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir} -lstrata
Libs.private: -lz -lm -pthread
END
}

programs=(strata strata-run)
[[ $action == install && ! -e $BUILD/strata-view ]] || programs+=(strata-view)
for program in "${programs[@]}"; do
    place "$PREFIX/bin/$program" install -m 755 "$BUILD/$program"
done

copy=(install -m 644)
# The programs look for it by a relative path, so it does not follow LIBDIR.
[[ $action == install && ! -e $BUILD/strata-libav.so ]] ||
    place "$PREFIX/lib/strata/strata-libav.so" "${copy[@]}" "$BUILD/strata-libav.so"
shared_file=${SONAME/${VERSION%%.*}/$VERSION}
place "$LIBDIR/libstrata.a" "${copy[@]}" "$BUILD/libstrata.a"
place "$LIBDIR/$shared_file" "${copy[@]}" "$BUILD/$SONAME"
place "$LIBDIR/$SONAME" ln -sf "$shared_file"
place "$LIBDIR/$SHARED_NAME" ln -sf "$SONAME"
place "$LIBDIR/pkgconfig/strata.pc" output_of pkg_config_module
for file in include/strata/*.h; do
    place "$PREFIX/$file" "${copy[@]}" "$file"
done

for file in experiments/studies/*; do
    place "$PREFIX/share/strata/studies/${file##*/}" "${copy[@]}" "$file"
done
for file in README.md LICENSE CITATION.cff docs/*.md docs/figures/* examples/*; do
    place "$PREFIX/share/doc/strata/$file" "${copy[@]}" "$file"
done
place "$PREFIX/share/man/man1/strata.1" output_of manual
place "$PREFIX/share/bash-completion/completions/strata" "${copy[@]}" tools/install/completion.sh

if [[ $action == uninstall ]]; then
    for folder in "$DESTDIR$PREFIX"/{include,lib,share,share/doc}/strata; do
        [[ ! -d $folder ]] || find "$folder" -type d -empty -delete
    done
fi
if [[ -z $DESTDIR && $OSTYPE == linux* ]] && ((EUID == 0)); then
    PATH=$PATH:/sbin ldconfig || echo "The loader's cache could not be updated; run ldconfig." >&2
fi
echo "Strata $VERSION is ${action}ed: $DESTDIR$PREFIX"
