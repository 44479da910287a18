# shellcheck shell=bash
# Real files, when there are some: DATA is their folder.
source "$ROOT/tests/support/video.sh"

# Codes the file; the decoder must give the encoder's pictures, and they must be close to the source.
round_trip() {
    strata encode "$1" -o a.stv --frames 3 --qp 12 --preset fast --recon recon%d.y4m --log a.csv -q 2>notices
    strata decode a.stv -o %d.y4m --layer all -q
    local layer
    for layer in 0 1 2; do
        assert_same_file recon$layer.y4m $layer.y4m
    done
    assert_true "$(csv_column a.csv psnr_y | sort -n | head -n 1) > 38"
}

test_video_and_y4m() {
    local file
    for file in "$DATA"/video/* "$DATA"/y4m/*; do
        echo "$file"
        round_trip "$file"
        assert_lacks notices warning
        ff_as_timed -i "$file" -frames:v 3 -vf extractplanes=y -strict -1 source.y4m
        ff -i 2.y4m -vf extractplanes=y decoded.y4m
        # ffmpeg would change the range of grey on the way down to 8 bits.
        [[ $file == *p10* ]] || assert_true "$(ffmpeg_psnr source.y4m decoded.y4m) > 42"
    done
}

test_png_suite() {
    local file
    for file in "$DATA"/png/*.png; do
        echo "$file"
        round_trip "$file"
    done
    # The suite has each basic picture both interlaced and not.
    for file in "$DATA"/png/basi*.png; do
        assert_same_file <(strata encode "$file" -o - -q) <(strata encode "${file/basi/basn}" -o - -q)
    done
}

# Generated clips lack a camera's noise, and without it this tool gains nothing.
test_the_level_bias_pays_on_real_video() {
    ff -i "$DATA/video/cactusflower_720p.264" -vf crop=880:720,scale=352:288 -frames:v 25 a.y4m
    ff -i "$DATA/video/foreman_cif.mp4" -vf crop=338:276:6:6,scale=352:288 -frames:v 25 b.y4m
    printf '%s\n' '[study]' 'clips = a.y4m, b.y4m' 'layers = 2' 'repeats = 1' '[ablation]' 'level-bias = off' >bias.ini
    strata run bias.ini -o bias --quiet
    assert_true "$(awk '$2 == "level-bias=off" { print $4 }' bias/tables/against-default.md) > 0"
}
