#!/usr/bin/env bash
# seeds.sh TARGET FOLDER: makes the small files that a fuzzer starts from, with the program in $STRATA.
set -euo pipefail
ROOT=$(cd "$(dirname "$0")/../.." && pwd)

# bytes HEX...
bytes() {
    printf '%b' "$(tr -d ' ' <<<"$*" | sed 's/../\\x&/g')"
}

# clip SIZE FRAMES: as Y4M, on standard output.
clip() {
    "$STRATA" generate scene -o - --size "$1" --frames "$2"
}

seed_stv() {
    local size options stream count=0
    while read -r size options; do
        count=$((count + 1))
        # shellcheck disable=SC2086 # the options are several words
        clip "$size" 6 | "$STRATA" encode - -o $count.stv --quiet --qp 34 $options
    done <<'END'
32x32
33x19 --gop random-access --keyint 4
48x32 --preset slow --layers 2
40x24 --gop intra --layers 1 --transform adaptive
72x40 --packet-size 100 --max-block 16 --layers 2
32x24 --packet-size 100 --gop random-access --preset fast
16x16 --quality-layers 2 --temporal-layers 3 --qp 40,36,30,20
24x24 --method truncate,lanczos --transform 4x4 --inter-layer band
8x8 --layers 2 --inter-layer texture --qp 2
1x1 --layers 5 --inter-layer off
32x24 --switch-period 2 --k-svc on
256x192 --layers 2 --base h263 --qp 46 --gop random-access --keyint 4
128x96 --layers 1 --quality-layers 2 --base h263 --qp 46,40 --packet-size 200 --temporal-layers 2
END
    "$STRATA" extract 2.stv -o extracted.stv --quiet --layer 1 --temporal 2
    "$STRATA" extract 11.stv -o forwarded.stv --quiet --needed-only
    "$STRATA" channel 5.stv -o lossy.stv --quiet --loss 30
    for stream in "$ROOT"/tests/conformance/streams/format-*/*.stv; do
        cp "$stream" "$(basename "${stream%/*}")-${stream##*/}"
    done
}

seed_sample() {
    local codec
    for codec in h264 hevc; do
        ffmpeg -v error -i "$ROOT/tests/conformance/streams/format-2/external/$codec.mp4" -c copy -frames:v 3 \
            -bsf:v ${codec}_mp4toannexb -f image2 $codec-%d
    done
}

seed_y4m() {
    local tags count=0
    clip 5x3 3 >generated.y4m
    for tags in "C422p10 It A0:0" "C444alpha Ib" "Cmono16 XCOLORRANGE=FULL" "C411 Im XYSCSS=420JPEG" C420paldv; do
        { echo "YUV4MPEG2 W3 H2 F30000:1001 $tags" && echo "FRAME Ip" && tail -c 24 generated.y4m; } >$((++count)).y4m
    done
}

# from_ffmpeg CODEC SIZE FRAMES FILE [OPTION...]: Strata writes no H.261, and only the plainest H.263.
from_ffmpeg() {
    clip "$2" "$3" | ffmpeg -v error -i - -c:v "$1" -qscale:v 31 "${@:5}" -f rawvideo "$4"
}

seed_h261() {
    from_ffmpeg h261 qcif 3 plain.h261
    from_ffmpeg h261 qcif 3 filtered.h261 -flags +loop
    from_ffmpeg h261 cif 1 large.h261 -vf gblur=sigma=20
    tail -c 300 plain.h261 >joined.h261
}

seed_h263() {
    from_ffmpeg h263 128x96 3 plain.h263
    from_ffmpeg h263 qcif 3 groups.h263 -ps 100
    from_ffmpeg h263 128x96 3 four-vectors.h263 -flags +mv4
    from_ffmpeg h263p 128x96 3 annexes.h263 -umv 1 -aiv 1
    from_ffmpeg h263 cif 3 large.h263 -vf gblur=sigma=20
    "$STRATA" transcode large.h263 -o transcoded.h263 --quiet
}

seed_mpeg() {
    from_ffmpeg mpeg1video 32x32 5 first.m1v -bf 2 -qscale:v 12
    from_ffmpeg mpeg2video 48x32 7 plain.m2v -bf 2 -g 3
    from_ffmpeg mpeg2video 32x40 5 interlaced.m2v -bf 1 -flags +ildct+ilme -alternate_scan 1 -intra_vlc 1 -dc 10
    from_ffmpeg mpeg2video 17x9 3 chroma.m2v -pix_fmt yuv422p -qscale:v 2 -colorspace bt709
    "$STRATA" transcode interlaced.m2v -o transcoded.m2v --factor 1 --quiet
    cat plain.m2v chroma.m2v first.m1v >joined.m2v
    # Two field pictures, I and P, of one macroblock each. The second has dual-prime prediction.
    bytes 000001b3 010020 13 ffffe018 000001b5 148200010000 \
        00000100 000ffff8 000001b5 8ffff10000 00000101 13 94a52220 \
        00000100 0017fffb80 000001b5 811ff20000 00000101 12 7a >fields.m2v
}

seed_csv() {
    clip 16x16 4 | "$STRATA" encode - -o /dev/null --quiet --log log.csv
    printf '%s\n' kbps,psnr 90,29.5 210,33.25 380,36 '"1,000",40.1' >plain.csv
    printf '%s\r\n' 'A "title' ';;' 'Clip;PSNR;Kbps' '"a;""b""";30,5;1.358' 'c;31;2 000,5' 'd;35;3e3' 'e;38;4000' >sheet.csv
    printf '%s\n' seconds,kbps 0,2000 2.5,150 4,0 >trace.csv
    printf '%s\n' frame,option,value 0,qp,30,28,26 '9,bitrate,"10,20,40"' 9,buffer,200 3,key-frame, 4,switch-point,on \
        5,refresh,1,2 6,layer-off,2 7,layer-on,2 8,roi,16x16+8+8:-6,4x4+0+0:3 9,qp-map,off >control.csv
    printf '%s\n' '0 -4 0' '2,2,2' >map.csv
    iconv -f UTF-8 -t UTF-16 sheet.csv >utf-16.csv
    tr , '\t' <plain.csv | iconv -f UTF-8 -t UTF-32BE >utf-32.csv
}

seed_study() {
    cp "$ROOT"/experiments/studies/*.ini .
    iconv -f UTF-8 -t UTF-16 blocks.ini >utf-16.ini
}

# The header, the first directory, the EXIF and the interoperability directory, in both byte orders.
seed_exif() {
    bytes 457869660000 4d4d002a00000008 \
        0004 010000030000000100400000 010100040000000100000030 011200030000000100060000 \
        87690004000000010000003e 00000000 \
        0004 a001000300000001ffff0000 a00200040000000100000040 a00300030000000100300000 \
        a00500040000000100000074 00000000 \
        0001 000100020000000452303300 00000000 >big-endian
    bytes 457869660000 49492a0008000000 \
        0200 120103000100000003000000 69870d000100000026000000 00000000 \
        0200 02a003000100000040000000 03a009000100000030000000 00000000 >little-endian
}

# A motion photo's XMP, and Photoshop's resources with a thumbnail, as lists of segments.
seed_metadata() {
    local xmp='http://ns.adobe.com/xap/1.0/\0<?xpacket?><d xmlns:c="http://ns.google.com/photos/1.0/container/" '
    xmp+='xmlns:t="http://ns.adobe.com/tiff/1.0/" t:ImageWidth="64" g:MotionPhoto="1"><!-- -->'
    xmp+='<c:Directory><c:Item/></c:Directory><t:ImageLength>48</t:ImageLength></d>'
    { bytes e1 "$(printf %04x $(($(printf %b "$xmp" | wc -c) + 2)))" && printf %b "$xmp"; } >xmp
    bytes ed001e 50686f746f73686f7020332e3000 3842494d040c000000000002ffd8 >photoshop
}

mkdir -p "$2"
cd "$2"
"seed_$1"
