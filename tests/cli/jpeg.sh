# shellcheck shell=bash
# strata transcode on JPEG files that cjpeg makes and djpeg reads. tests/unit/test_jpeg.c has the accuracy.
source "$ROOT/tests/support/video.sh"

# photo FILE [CJPEG OPTION...]: 150x99.
photo() {
    need cjpeg djpeg
    if [[ ! -e photo.ppm ]]; then
        clip photo.y4m 150x99 1
        ff -i photo.y4m photo.ppm
    fi
    cjpeg "${@:2}" photo.ppm >"$1"
}

# segment MARKER DATA: both with the escapes of printf.
segment() {
    local length
    length=$(($(printf %b "$2" | wc -c) + 2))
    printf %b "\xFF$1\x$(printf %02x $((length >> 8)))\x$(printf %02x $((length & 255)))$2"
}

# hex FILE: on one line, with a space before each byte.
hex() {
    od -An -v -tx1 "$1" | tr -d '\n'
}

# patch_frame FILE OFFSET BYTES: overwrites the frame header, counting from its marker's second byte.
patch_frame() {
    local before
    before=$(hex "$1" | sed 's/ c0 00 11.*//')
    printf %b "$3" | dd of="$1" bs=1 seek=$((${#before} / 3 + $2)) conv=notrunc status=none
}

test_djpeg_and_ffmpeg_show_the_picture_that_scale_makes() {
    local options
    photo in.jpg
    ff -i photo.ppm photo.png
    strata scale photo.png -o wanted.png --factor 2
    for options in "-sample 1x1" -rgb "-sample 1x1 -arithmetic" "-sample 1x1 -progressive -restart 1"; do
        # shellcheck disable=SC2086 # several words
        photo in.jpg -quality 100 $options
        run 0 strata transcode in.jpg -o out.jpg
        assert_contains stderr "Scaled 150x99"
        djpeg -strict out.jpg >out.ppm
        assert_true "$(ffmpeg_psnr out.ppm wanted.png average) > 40"
        ff -err_detect explode -xerror -i out.jpg ffmpeg.ppm
        assert_true "$(ffmpeg_psnr out.ppm ffmpeg.ppm average) > 40"
    done
}

test_a_factor_of_3_to_2() {
    photo in.jpg -quality 100 -sample 1x1
    ff -i photo.ppm photo.png
    strata scale photo.png -o wanted.png --factor 3:2
    run 0 strata transcode in.jpg -o out.jpg --factor 3:2
    assert_contains stderr "to 100x66"
    djpeg -strict out.jpg >out.ppm
    assert_true "$(ffmpeg_psnr out.ppm wanted.png average) > 40"
    refuses 2 "has no 3:2 step" strata transcode in.jpg -o no.jpg --factor 3:2 --method truncate-merge
    ff -i photo.y4m -s 352x288 in.h261
    refuses 2 "3:2 is for JPEG and MPEG" strata transcode in.h261 -o no.h263 --factor 3:2
}

test_pipes_and_odd_names() {
    photo 'A 100%s.JPG'
    strata transcode 'A 100%s.JPG' -o out.jpg --factor 4x2 -q
    run 0 strata transcode - -o - --factor 4x2 -q <'A 100%s.JPG'
    assert_same_file stdout out.jpg
    assert_equal "$(file_size stderr)" 0
    assert_equal "$(djpeg out.jpg | sed -n 2p)" "38 50"
}

test_metadata_is_kept_or_stripped() {
    local exif='Exif\0\0MM\0*\0\0\0\x08\0\x03'
    exif+='\x01\x00\0\x03\0\0\0\x01\0\x96\0\0'                  # 150 wide
    exif+='\x01\x0F\0\x02\0\0\0\x04Cam\0'                       # the maker
    exif+='\x01\x12\0\x03\0\0\0\x01\0\x06\0\0''\0\0\0\0'        # turned right
    photo plain.jpg
    {
        head -c 2 plain.jpg
        segment '\xE1' "$exif"
        segment '\xE2' 'ICC_PROFILE\0\x01\x02first half'
        segment '\xE2' 'ICC_PROFILE\0\x02\x02second half'
        segment '\xE2' 'MPF\0index'
        segment '\xED' 'Photoshop 3.0\0caption'
        segment '\xFE' 'a comment'
        tail -c +3 plain.jpg
    } >in.jpg
    strata transcode in.jpg -o kept.jpg -q
    strata transcode in.jpg -o bare.jpg -q --strip
    local text file
    for text in Cam caption "a comment"; do
        assert_contains kept.jpg "$text"
        assert_lacks bare.jpg "$text"
    done
    # ffmpeg must turn the output as it turns the input. FFmpeg 4.4 turns neither.
    ff -i in.jpg source.ppm
    for file in kept bare; do
        djpeg -strict -icc profile $file.jpg >$file.ppm
        assert_equal "$(cat profile)" "first halfsecond half"
        assert_lacks $file.jpg MPF
        ff -i $file.jpg turned.ppm
        assert_equal "$(sed -n 2p turned.ppm)" "$(sed -n 2p source.ppm | awk '{ print int(($1 + 1) / 2), int(($2 + 1) / 2) }')"
    done
    assert_same_file kept.ppm bare.ppm
    assert_contains <(hex kept.jpg) " 01 00 00 03 00 00 00 01 00 4b"
}

test_a_motion_photo_no_longer_claims_its_clip_or_gain_map() {
    local xmp='http://ns.adobe.com/xap/1.0/\0<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="rdf">'
    xmp+='<rdf:Description xmlns:GCamera="http://ns.google.com/photos/1.0/camera/" GCamera:MotionPhoto="1" '
    xmp+='xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:Version="1.0" GCamera:BurstID="kept"/>'
    xmp+='</rdf:RDF></x:xmpmeta>'
    photo plain.jpg
    {
        head -c 2 plain.jpg
        segment '\xE1' "$xmp"
        segment '\xE2' 'urn:iso:std:iso:ts:21496:-1\0\0\0\0\0'
        segment '\xE2' 'MPF\0index'
        tail -c +3 plain.jpg
        cat plain.jpg photo.y4m
    } >in.jpg
    run 0 strata transcode in.jpg -o out.jpg
    assert_contains stderr "left out metadata that would not be true"
    assert_contains out.jpg 'GCamera:BurstID="kept"/>'
    local text
    for text in MotionPhoto hdrgm 21496 MPF; do
        assert_lacks out.jpg $text
    done
    djpeg -strict out.jpg >out.ppm
}

test_an_orientation_with_a_count_of_2_survives_strip() {
    photo plain.jpg
    {
        head -c 2 plain.jpg
        segment '\xE1' 'Exif\0\0II*\0\x08\0\0\0\x01\0''\x12\x01\x03\0\x02\0\0\0\x06\0\0\0''\0\0\0\0'
        tail -c +3 plain.jpg
    } >in.jpg
    strata transcode in.jpg -o out.jpg -q --strip
    assert_contains <(hex out.jpg) " 01 12 00 03 00 00 00 01 00 06"
}

test_strip_keeps_the_colour_space() {
    photo in.jpg -rgb
    strata transcode in.jpg -o kept.jpg -q
    strata transcode in.jpg -o bare.jpg -q --strip
    assert_contains bare.jpg Adobe
    assert_same_file kept.jpg bare.jpg
}

test_damage_is_reported_and_what_follows_the_picture_is_not_damage() {
    photo in.jpg
    strata transcode in.jpg -o wanted.jpg -q
    head -c $(($(file_size in.jpg) - 500)) in.jpg >cut.jpg
    run 3 strata transcode cut.jpg -o out.jpg
    assert_contains stderr "cut.jpg: it is damaged"
    djpeg -strict out.jpg >out.ppm

    cat in.jpg in.jpg >two.jpg
    run 0 strata transcode two.jpg -o out.jpg
    assert_contains stderr "left out $(file_size in.jpg) bytes"
    assert_same_file out.jpg wanted.jpg

    { head -c -2 in.jpg && head -c 40 /dev/zero && printf '\xFF\xD9\0\0\0'; } >padded.jpg
    run 0 strata transcode padded.jpg -o out.jpg -q
    assert_equal "$(cat stderr)" ""
    assert_same_file out.jpg wanted.jpg
}

test_what_cannot_be_read_is_named() {
    photo in.jpg
    head -c 100 in.jpg >cut.jpg
    refuses 1 "cut.jpg: the JPEG is cut short" strata transcode cut.jpg -o out.jpg
    cp in.jpg huge.jpg
    patch_frame huge.jpg 4 '\x40\x01\x40\x00'
    refuses 1 "16384x16385; the limit for a still picture is 2^28" strata transcode huge.jpg -o out.jpg
    local marker
    for marker in 'F7 JPEG-LS' 'C5 hierarchical' 'DE hierarchical' 'CB arithmetic-coded lossless'; do
        cp in.jpg other.jpg
        patch_frame other.jpg 0 "\\x${marker%% *}"
        refuses 1 "${marker#* }" strata transcode other.jpg -o out.jpg
    done
    ff -i photo.ppm -c:v ljpeg -pix_fmt bgr24 rct.jpg
    refuses 1 "lossless JPEG with ffmpeg's own colour transform" strata transcode rct.jpg -o out.jpg
}

# cjpeg comes with the library that strata is linked to.
has_libjpeg_turbo_3() {
    [[ $(cjpeg -version 2>&1) != *"version 2."* ]]
}

# assert_halved IN EXPECTED DB: the output is an 8-bit file that is so close to the expected picture.
assert_halved() {
    run 0 strata transcode "$1" -o out.jpg
    assert_contains stderr "the output is an ordinary one of 8 bits"
    assert_lacks stderr "left out"
    djpeg -strict out.jpg >out.ppm
    assert_true "$(ffmpeg_psnr out.ppm "$2" average) > $3"
}

test_lossless_and_12_bits_are_scaled_or_refused_by_name() {
    photo plain.jpg
    ff -i photo.ppm -c:v ljpeg -pix_fmt yuvj420p subsampled.jpg
    if ! has_libjpeg_turbo_3; then
        refuses 1 "lossless JPEG" strata transcode subsampled.jpg -o out.jpg
        patch_frame plain.jpg 3 '\x0C'
        refuses 1 "12-bit JPEG" strata transcode plain.jpg -o out.jpg
        return
    fi
    ff -i photo.ppm photo.png
    strata scale photo.png -o half.png --factor 2
    local options
    for options in "-lossless 1" "-lossless 7 -restart 1" "-lossless 4 -precision 12" "-lossless 1 -precision 16" \
        "-precision 12 -quality 100 -rgb" "-precision 12 -quality 100 -rgb -progressive"; do
        # shellcheck disable=SC2086 # several words
        photo in.jpg $options
        assert_halved in.jpg half.png 45
    done

    ff -i photo.ppm -c:v mjpeg -pix_fmt yuvj420p -qmin 1 -q:v 1 lossy.jpg
    strata transcode lossy.jpg -o half.jpg -q --quality 100
    djpeg half.jpg >half.ppm
    assert_halved subsampled.jpg half.ppm 38
}

test_the_scans_are_limited() {
    photo in.jpg -progressive -grayscale
    # with_scans COUNT: after cjpeg's six, empty ones.
    with_scans() {
        head -c -2 in.jpg
        printf '\xFF\xDA\0\x08\x01\x01\0\x01\x3F\0%.0s' $(seq 7 "$1")
        printf '\xFF\xD9'
    }
    with_scans 500 >most.jpg
    with_scans 501 >more.jpg
    refuses 1 "501 scans; the limit is 500" strata transcode more.jpg -o out.jpg
    run 3 strata transcode most.jpg -o out.jpg
}

test_wrong_requests() {
    photo in.jpg
    cp in.jpg copy.jpg
    refuses 2 "--bitrate is for H.261 and H.263" strata transcode in.jpg -o out.jpg --bitrate 64
    refuses 2 "1 to 100" strata transcode in.jpg -o out.jpg --quality 0
    refuses 2 "1, 2, 4 or 8" strata transcode in.jpg -o out.jpg --factor 3
    refuses 1 "also the input" strata transcode in.jpg -o ./in.jpg
    assert_same_file in.jpg copy.jpg
    refuses 1 "/dev/full" strata transcode in.jpg -o /dev/full
}
