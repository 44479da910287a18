# shellcheck shell=bash
# strata transcode on real JPEG files, as djpeg shows them.
source "$ROOT/tests/support/video.sh"

test_every_file_gives_the_picture_that_scale_makes_of_it() {
    need djpeg
    local file space least
    for file in "$DATA"/jpeg/*.jpg; do
        space=-grayscale least=48
        [[ $file != *cmyk* ]] || space=-pnm least=30 # small text, and three inks subsampled
        if ! djpeg $space "$file" >large.pnm 2>refusal; then
            refuses 1 "12-bit" strata transcode "$file" -o out.jpg
            continue
        fi
        strata transcode "$file" -o out.jpg --quality 100 -q
        djpeg -strict $space out.jpg >out.pnm
        ff -i large.pnm large.png
        strata scale large.png -o wanted.png --factor 2
        assert_true "$(ffmpeg_psnr out.pnm wanted.png average) > $least"
    done
}

test_a_turned_photo_stays_turned() {
    local strip
    for strip in "" --strip; do
        strata transcode "$DATA/jpeg/orient_6.jpg" -o out.jpg -q $strip
        ff -i out.jpg shown.ppm
        assert_equal "$(sed -n 2p shown.ppm)" "300 225"
    done
}
