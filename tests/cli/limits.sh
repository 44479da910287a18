# shellcheck shell=bash
# Each limit of the manual, in every command that can meet it: refused by its number, with little memory to
# spare, and without reading on through an endless input.
source "$ROOT/tests/support/video.sh"
source "$ROOT/tests/support/study.sh"

CAP_MIB=48 # half of the smallest picture over a limit

# capped WORD...: ASan reserves terabytes at its start, so there the cap is on each allocation.
capped() (
    if [[ $TEST_CC == *-fsanitize=* ]]; then
        export ASAN_OPTIONS=$ASAN_OPTIONS:max_allocation_size_mb=$CAP_MIB
    else
        ulimit -d $((CAP_MIB * 1024))
    fi
    strata "$@" --threads 1 # as stacks count too
)

# endless FILE WORD...: the input is that file, and then zeros for ever.
endless() {
    capped "${@:2}" < <(cat "$1" /dev/zero 2>/dev/null || true)
}

# video_commands_refuse FILE TEXT
video_commands_refuse() {
    clip small.y4m 16x16 1
    strata encode small.y4m -o small.stv --quiet
    refuses 1 "$2" endless "$1" encode - -o out.stv
    refuses 1 "$2" endless "$1" scale - -o out.y4m
    refuses 1 "$2" endless "$1" compare small.y4m -
    refuses 1 "$2" endless "$1" decode small.stv --reference -
    study
    refuses 1 "$2" capped run s.ini -o out --clips "$1"
    [[ ! -e $BUILD/strata-view ]] || refuses 1 "$2" capped view "$1" --screenshot out.png
}

test_a_video_picture() {
    printf 'YUV4MPEG2 W16385 H4000 F1:1\nFRAME\n' >wide.y4m
    video_commands_refuse wide.y4m "limit of 16384 on a side"
    printf 'YUV4MPEG2 W8192 H8193 F1:1\nFRAME\n' >large.y4m
    video_commands_refuse large.y4m "67108864 pixels"
    refuses 1 "67108864 pixels" endless /dev/null encode - -o out.stv --size 8192x8193 --fps 30
    refuses 1 "67108864 pixels" capped generate scene -o out.y4m --size 8192x8193
    strata generate bars -o within.y4m --size 1025x1024 --frames 1
    refuses 1 "67108864 pixels" capped scale within.y4m -o out.y4m --factor 8 --up
}

test_a_y4m_header_line() {
    { printf 'YUV4MPEG2 W16 H16 X' && head -c 65536 /dev/zero | tr '\0' x; } >long.y4m
    video_commands_refuse long.y4m "limit of 64 KiB"
}

test_the_picture_of_a_stream() {
    clip a.y4m 128x128 1
    strata encode a.y4m -o a.stv --quiet --preset fast
    # The sides are the varints at 8 and at 10, and become 16383. gzip's trailer starts with the same CRC-32.
    head -c $(($(od -An -tu1 -j5 -N1 a.stv) - 3)) a.stv >header
    printf '\xFF\x7F\xFF\x7F' | dd of=header bs=1 seek=8 conv=notrunc status=none
    cat header <(gzip <header | tail -c 8 | head -c 4) >large.stv
    local text="67108864 pixels"
    refuses 1 "$text" endless large.stv decode - -o out.y4m
    refuses 1 "$text" endless large.stv extract - -o out.stv
    refuses 1 "$text" endless large.stv channel - -o out.stv --loss 1
    refuses 1 "$text" endless large.stv info -
    [[ ! -e $BUILD/strata-view ]] || refuses 1 "$text" capped view large.stv --screenshot out.png
}

test_a_png() {
    # Only the headers of grey PNGs, 10000 and 20000 pixels square.
    base64 -d <<<iVBORw0KGgoAAAANSUhEUgAAJxAAACcQCAAAAACfJT37AAAAAElEQVQ= >video.png
    refuses 1 "67108864 pixels" endless video.png encode - -o out.stv
    base64 -d <<<iVBORw0KGgoAAAANSUhEUgAATiAAAE4gCAAAAADGGxnlAAAAAElEQVQ= >still.png
    video_commands_refuse still.png "limit of 268435456 pixels"
}

# progressive_jpeg SIDES SCANS: grey, with a comment that holds a small frame header, as a thumbnail does.
progressive_jpeg() {
    printf '\xFF\xD8\xFF\xFE\0\x0F\xFF\xC0\0\x0B\x08\0\x10\0\x10\x01\x01\x11\0'
    printf '\xFF\xC2\0\x0B\x08%b\x01\x01\x11\0' "$1"
    printf '\xFF\xDA\0\x08\x01\x01\0\0\0\0%.0s' $(seq "$2")
}

test_a_jpeg() {
    progressive_jpeg '\x40\x01\x40\0' 1 >large.jpg
    refuses 1 "16384x16385; the limit for a still picture is 2^28" endless large.jpg transcode - -o out.jpg
    progressive_jpeg '\x40\0\x40\0' 501 >scans.jpg
    refuses 1 "501 scans; the limit is 500" capped transcode scans.jpg -o out.jpg
}

test_a_study() {
    local text="the limit is 100000"
    study "keyint = $(seq -s '|' 1000)" "packet-size = $(seq -s '|' 1001 2000)"
    refuses 1 "$text" capped run s.ini -o out
    # Fewer configurations than that, but with four rate points each.
    study "keyint = $(seq -s '|' 300)" "packet-size = $(seq -s '|' 1001 1300)"
    refuses 1 "$text" capped run s.ini -o out
    study "keyint = $(seq -s '|' 200)" "packet-size = $(seq -s '|' 1001 1300)" '[config a]' '[config b]'
    refuses 1 "$text" capped run s.ini -o out
    study "keyint = $(seq -s '|' 1000)" "bitrate = $(seq -s , 1000)"
    refuses 1 "$text" capped run s.ini -o out
}
