# shellcheck shell=bash
# strata view without a display. view_window.sh has the rest.
source "$ROOT/tests/support/view.sh"
unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER

make_stream() {
    need_viewer
    clip a.y4m 75x51 6
    strata encode a.y4m -o a.stv --quiet "$@"
}

test_mistakes_get_one_line() {
    make_stream
    clip other.y4m 32x32 1
    strata encode other.y4m -o other.stv --quiet
    head -c 9 a.stv >stub.stv
    refuses 1 "no display" strata view a.stv --log a.csv
    local shoot=(strata view --screenshot out.png)
    refuses 1 "missing.stv" "${shoot[@]}" missing.stv
    refuses 1 "header" "${shoot[@]}" stub.stv
    refuses 1 "it has 6 frames" "${shoot[@]}" a.stv --frame 6
    refuses 1 "it has 6 frames" "${shoot[@]}" a.y4m --frame 600
    refuses 1 "made from 75x51" "${shoot[@]}" a.stv --reference other.y4m
    refuses 1 "needs 75x51" "${shoot[@]}" a.stv --compare other.stv
    refuses 2 "--qp has no effect" "${shoot[@]}" a.stv --qp 30
    refuses 2 "--qp has 2 values" "${shoot[@]}" a.y4m --qp 30,31
    refuses 2 "--reference" "${shoot[@]}" a.stv --show error --log a.csv
    refuses 2 "highest is 2" "${shoot[@]}" a.stv --layer 3 --log a.csv
    refuses 2 "--wipe" "${shoot[@]}" a.stv --wipe 0,second:1
    refuses 2 "two outputs" "${shoot[@]}" a.stv --log out.png
    cp a.stv before.stv
    run 1 strata view a.stv --screenshot a.stv
    run 2 "${shoot[@]}" a.y4m --compare a.stv --log a.stv
    assert_same_file a.stv before.stv
}

test_the_log_of_live_coding_is_that_of_encode() {
    local options=(--gop random-access --quality-layers 2 --qp "30,30,32,26")
    make_stream "${options[@]}" --log encode.csv
    strata view - "${options[@]}" --log view.csv --screenshot - <a.y4m >out.png
    assert_same_file view.csv encode.csv
    assert_equal "$(rgb_of out.png | wc -c)" $((1280 * 720 * 3))
}

test_part_of_a_stream_and_a_short_reference() {
    make_stream
    clip short.y4m 75x51 3
    strata view a.stv --reference short.y4m --frames 3 --log view.csv --screenshot out.png
    strata decode a.stv --reference short.y4m --frames 3 --log decode.csv --quiet
    assert_same_file view.csv decode.csv
    run 0 strata view a.stv --reference short.y4m --frame 5 --show error --screenshot out.png
    assert_contains stderr "ends before the stream"
}

test_damage_is_shown_and_reported() {
    make_stream --packet-size 200
    strata channel a.stv -o lossy.stv --loss 0,0,100 --quiet
    run 3 strata view lossy.stv --frame 2 --screenshot marked.png
    assert_contains stderr "6 frames concealed"
    run 3 strata view lossy.stv --frame 2 --overlay none --screenshot plain.png
    assert_true "$(ffmpeg_psnr marked.png plain.png average) < 30"
}

test_pipes_pictures_and_odd_names_open() {
    make_stream
    strata extract a.stv -o base.stv --layer 0 --quiet
    gzip <base.stv | strata view - --reference a.y4m --wipe 0,source --screenshot wipe.png
    ff -i a.y4m -frames:v 1 -vf scale=1:1 dot.png
    mv dot.png $'d\xff\nt.png'
    strata view $'d\xff\nt.png' --layers 5 --view merge --step 4 --screenshot merge.png
    ff -i a.y4m -c:v ffv1 -f matroska - | strata view - --frame 5 --screenshot container.png
    ff -i a.y4m -s qcif a.h261
    strata view a.h261 --frame 5 --screenshot h261.png
    strata view <(cat a.y4m) --frame 5 --log a.csv --screenshot piped.png
    assert_equal "$(csv_column a.csv frame | tail -n 1)" 5
}

# assert_color SIZE RANGE MATRIX [PIXEL-FORMAT]: one flat colour, against ffmpeg's conversion of it. With a pixel
# format, the matrix is stated.
assert_color() {
    local ours theirs i file=flat.y4m stated=()
    [[ -z ${4:-} ]] || file=flat.mkv stated=(-c:v ffv1 -colorspace "${3/2020/2020nc}")
    ff -f lavfi -i "color=0x3090d0:s=$1" -frames:v 1 -vf "scale=out_range=$2:out_color_matrix=$3" \
        -pix_fmt "${4:-yuv420p}" -color_range "$2" "${stated[@]}" "$file"
    ff -i "$file" -vf "scale=in_range=$2:in_color_matrix=$3:flags=accurate_rnd+full_chroma_int" -pix_fmt rgb24 flat.png
    strata view "$file" --depth source --chroma source --layer 2 --show original --screenshot shown.png
    read -ra ours < <(pixel_at shown.png 508 300)
    read -ra theirs < <(pixel_at flat.png 4 4)
    for i in 0 1 2; do
        assert_near "${ours[i]}" "${theirs[i]}" 1
    done
}

test_colours_follow_range_and_matrix() {
    need_viewer
    assert_color 64x64 tv bt601
    assert_color 64x64 pc bt601
    assert_color 64x600 tv bt709
    assert_color 64x64 tv bt2020 yuv422p10le
    assert_color 64x64 pc bt709 yuv444p12le
    assert_color 64x64 pc bt709 gray10le
}

# assert_logs_agree SOURCE OPTIONS...: those of encode, of live coding, and of the stream with its reference.
assert_logs_agree() {
    strata encode "$@" -o a.stv --log encode.csv --quiet
    strata view "$@" --frame 1 --show residual --overlay modes,transforms --log live.csv --screenshot out.png
    strata view a.stv --reference "$1" --frame 3 --show added --log stream.csv --screenshot out.png
    assert_same_file live.csv encode.csv
    assert_same_file stream.csv encode.csv
    strata view a.stv --view merge --step 2 --screenshot out.png
}

test_every_format_is_coded_and_measured_as_encode_does() {
    need_viewer
    clip large.y4m 150x102 7
    ff_as_timed -r 10 -i large.y4m -vf 'scale=75:51,setpts=N*N' -pix_fmt yuv444p12le -c:v ffv1 timed.mkv
    assert_logs_agree timed.mkv --depth 10 --chroma 422 --qp -3 --ratio 3:2,2
    assert_logs_agree timed.mkv --depth source --chroma source --frame-step 4,2,1 --keyint 5
    assert_logs_agree large.y4m --chroma 400 --ratio 3:2 --frame-step 2 --gop random-access --checksum on
}

test_only_a_real_conversion_gets_a_notice() {
    need_viewer
    clip a.y4m 32x32 1
    ff -i a.y4m -pix_fmt yuv422p10le -strict -1 deep.y4m
    run 0 strata view deep.y4m --screenshot out.png
    assert_contains stderr "converting 10-bit 4:2:2 to 8-bit 4:2:0; see --depth"
    run 0 strata view deep.y4m --depth source --chroma source --screenshot out.png
    assert_equal "$(cat stderr)" ""
}

test_a_switched_stream_plays_without_damage() {
    make_stream --switch-period 4
    printf '%s\n' seconds,kbps 0,9000 0.03,0 0.1,9000 >trace.csv
    strata extract a.stv -o sent.stv --trace trace.csv --quiet
    strata decode sent.stv --reference a.y4m --log decode.csv --quiet
    run 0 strata view sent.stv --reference a.y4m --frame 2 --overlay modes,vectors --at 8,8 --log view.csv --screenshot out.png
    assert_same_file view.csv decode.csv
    assert_equal "$(csv_column view.csv left_out | xargs)" "0 0 0 1 1 1 1 1 1 1 1 1 0 0 0 0 0 0"
}
