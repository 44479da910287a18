# shellcheck shell=bash
# strata scale on real files. ffmpeg makes the grey pictures and measures them.

# round_trip FACTOR METHOD: the mean PSNR over the grey pictures, down and up again.
round_trip() {
    local picture
    for picture in grey-*.png; do
        strata scale "$picture" -o small.png --factor "$1" --method "$2"
        strata scale small.png -o back.png --factor "$1" --method "$2" --up
        ffmpeg -v error -i "$picture" -i back.png -lavfi psnr=stats_file=- -f null -
    done | awk -F 'psnr_y:' '{ sum += $2 } END { if (NR == 6) print sum / NR }'
}

test_round_trips_reproduce_the_published_table() {
    need ffmpeg
    local picture grey='round(0.299*r(X,Y)+0.587*g(X,Y)+0.114*b(X,Y))'
    for picture in "$DATA"/stills/*.png; do
        ffmpeg -v error -i "$picture" -vf "format=gbrp,geq=r='$grey':interpolation=nearest,extractplanes=r" \
            "grey-${picture##*/}"
    done
    assert_near "$(round_trip 2 merge)" 28.99 0.05
    assert_near "$(round_trip 2 truncate)" 28.55 0.05
    assert_near "$(round_trip 2 truncate-merge)" 28.55 0.05
    assert_near "$(round_trip 4 merge)" 24.67 0.05
    assert_near "$(round_trip 4 merge-direct)" 24.50 0.05
    assert_near "$(round_trip 4 truncate)" 24.17 0.05
    assert_true "$(round_trip 2 lanczos) >= 28.63" # a baseline no worse than ffmpeg's Lanczos
    assert_near "$(round_trip 2 box)" 27.27 0.05
}

test_every_png_and_y4m_scales() {
    local file
    for file in "$DATA"/png/[!x]*.png "$DATA"/y4m/*.y4m; do
        run 0 strata scale "$file" -o "small.${file##*.}" --factor 2x4
        run 0 strata scale "small.${file##*.}" -o "large.${file##*.}" --factor 2x4 --up
    done
}
