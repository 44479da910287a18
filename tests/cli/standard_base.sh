# shellcheck shell=bash
# A base layer of H.263, H.264, HEVC or AV1, and the user's own lower pictures. ffmpeg is the independent party.
source "$ROOT/tests/support/video.sh"

# need_encoder NAME
need_encoder() {
    need ffmpeg
    [[ -e encoders ]] || ffmpeg -hide_banner -encoders 2>/dev/null >encoders
    grep -q " $1 " encoders || { echo "needs $1" && exit 77; }
}

# encode OUTPUT OPTION...: a.y4m in two layers, with the encoder's pictures in r0.y4m and r1.y4m.
encode() {
    strata encode a.y4m -o "$1" --layers 2 --preset fast --recon r%d.y4m --quiet "${@:2}"
}

decodes_exactly() {
    strata decode "$1" -o d%d.y4m --layer all --quiet
    assert_same_file d0.y4m r0.y4m
    assert_same_file d1.y4m r1.y4m
}

# The encoder's pictures are compared without their Y4M headers.
ffmpeg_shows_the_base() {
    assert_same_file <(samples "$1" -an) <(tail -n +2 r0.y4m | LC_ALL=C sed -z 's/FRAME\n//g')
}

# key_frames FILE: their numbers, by ffprobe.
key_frames() {
    ffprobe -v error -select_streams v -show_entries packet=flags -of default=nw=1:nk=1 "$1" |
        awk '/K/ { print NR - 1 }' | xargs
}

# check_codec CODEC EXTENSION GOP...
check_codec() {
    clip a.y4m 128x96 12
    for gop in "${@:3}"; do
        encode a.stv --base "$1" --gop "$gop" --keyint 7 --log a.csv
        decodes_exactly a.stv
        strata extract a.stv -o "base.$2" --layer 0 --quiet
        ffmpeg_shows_the_base "base.$2"
        assert_equal "$(key_frames "base.$2")" "0 7"
        cp r0.y4m first.y4m
        encode b.stv --base-stream "base.$2" --gop low-delay --log b.csv
        decodes_exactly b.stv
        assert_same_file r0.y4m first.y4m
        assert_equal "$(csv_column b.csv type | grep -n I | xargs)" "1:I 2:I 15:I 16:I"
    done
}

test_h264() {
    need_encoder libx264
    check_codec h264 264 low-delay random-access
    assert_lacks base.264 x264
    assert_equal "$(strata info a.stv --json | jq -r '.base + " " + .base_encoder[:7]')" "h264 libx264"
    refuses 2 "the base is H.264, not HEVC" strata extract a.stv -o base.265
    refuses 2 "holds only the base" strata extract a.stv -o top.264 --layer 1
    refuses 2 "would lack the upper layers" encode b.264 --base h264
}

test_hevc() {
    need_encoder libx265
    check_codec hevc 265 low-delay
}

test_av1() {
    need_encoder libaom-av1
    check_codec av1 obu random-access
    refuses 2 "only an H.264 or HEVC base" encode a.mp4 --base av1
}

test_h263_needs_no_ffmpeg() {
    clip a.y4m 256x192 6
    cp "$STRATA" alone
    STRATA=$PWD/alone encode a.stv --base h263 --bitrate 200,500 2>/dev/null
    STRATA=$PWD/alone decodes_exactly a.stv
    STRATA=$PWD/alone refuses 1 "strata-libav.so is missing" encode b.stv --base h264
    strata extract a.stv -o base.h263 --quiet
    assert_true "$(ffmpeg_psnr base.h263 r0.y4m) > 50"
    encode b.stv --base-stream base.h263
    decodes_exactly b.stv
    refuses 1 "64x48, but H.263 has only" strata encode a.y4m -o c.stv --base h263
    refuses 1 "only 8-bit 4:2:0" encode c.stv --base h263 --depth 10
}

test_options_reach_the_base() {
    need_encoder libx264
    clip a.y4m 192x128 30
    base_of() {
        encode a.stv --base h264 "$@" 2>/dev/null
        strata extract a.stv -o base.264 --quiet
        file_size base.264
    }
    assert_true "$(base_of --qp 20,30 --frames 4) > 2 * $(base_of --qp 34,30 --frames 4)"
    assert_near "$(base_of --bitrate 80,200)" 10000 3000
    assert_equal "$(probe base.264 has_b_frames profile)" "0 High"
    base_of --frames 2 --base-options profile=baseline:ref=1 >/dev/null
    assert_equal "$(probe base.264 profile)" "Constrained Baseline"
    refuses 1 "nonsense" encode b.stv --base h264 --base-options nonsense=1
    refuses 2 "need another --base" encode b.stv --base-options ref=1
    refuses 2 "takes libx264 or" encode b.stv --base h264 --base-encoder libx265
}

test_an_odd_size_and_a_deep_base() {
    need_encoder libx264
    clip a.y4m 70x50 3
    encode a.mp4 --depth 10 2>/dev/null
    decodes_exactly a.mp4
    assert_equal "$(probe a.mp4 width height pix_fmt)" "36 26 yuv420p10le"
}

test_temporal_layers_can_be_dropped() {
    need_encoder libx264
    clip a.y4m 128x96 17
    encode a.stv --base h264 --gop random-access
    strata extract a.stv -o half.mp4 --temporal 3 --quiet
    strata decode half.mp4 -o half.y4m --quiet
    assert_same_file <(samples half.y4m) <(samples r1.y4m -vf 'select=not(mod(n\,2))')
    assert_equal "$(probe half.mp4 nb_read_frames)" 9
    encode b.mp4 --frame-step 2
    decodes_exactly b.mp4
    assert_equal "$(probe b.mp4 nb_read_frames r_frame_rate)" "9 15/1"
}

test_one_file_plays_anywhere_and_survives_a_copy() {
    need_encoder libx264
    need_encoder libx265
    clip clip.y4m 128x96 12
    ff -i clip.y4m -f lavfi -i sine=d=0.4 -c:v ffv1 -c:a aac source.mkv
    for base in h264 hevc; do
        strata encode source.mkv -o a.mp4 --base $base --layers 2 --gop random-access --keyint 8 --recon r%d.y4m -q
        ffmpeg_shows_the_base a.mp4
        ff -i a.mp4 -c copy a.mkv
        decodes_exactly a.mkv
        strata extract - -o a.stv --quiet <a.mp4
        decodes_exactly a.stv
        assert_equal "$(strata info a.mkv --json | jq -r '[.base, .frames, .key_frames] | join(" ")')" "$base 12 2"
    done
    assert_same_file <(ff -i a.mp4 -vn -c copy -f adts -) <(ff -i source.mkv -vn -c copy -f adts -)
    ff -ss 0.3 -i a.mp4 -an -c copy tail.mkv
    strata decode tail.mkv -o tail.y4m --quiet
    assert_equal "$(y4m_frames tail.y4m)" 4
    assert_same_file <(tail -c 70000 tail.y4m) <(tail -c 70000 r1.y4m)
    refuses 2 "an MP4 needs --base h264" strata encode clip.y4m -o b.mp4 --base strata
}

test_a_file_that_has_lost_its_layers_or_its_base_says_so() {
    need_encoder libx264
    clip a.y4m 128x96 6
    encode a.mp4
    ff -i a.mp4 -c copy -bsf:v filter_units=remove_types=6 stripped.mp4
    ff -i a.mp4 -c:v libx264 recoded.mkv
    refuses 1 "has no Strata layers" strata decode stripped.mp4 -o out.y4m
    refuses 1 "coded again" strata info recoded.mkv
    refuses 1 "coded again" strata extract recoded.mkv -o out.stv

    # The last picture's slice ends just before the index.
    printf 'xyz' | dd of=a.mp4 bs=1 seek=$(($(offset_of a.mp4 moov) - 10)) conv=notrunc status=none
    run 3 strata decode a.mp4 -o out.y4m
    assert_contains stderr "1 frame whose base is not the one that was built on"
    run 0 strata info a.mp4
    assert_contains stderr "1 coded again or damaged"

    # Damage in the first picture lasts until the next key frame.
    encode b.mp4 --keyint 3 --qp 10,51
    printf 'xyz' | dd of=b.mp4 bs=1 seek=1000 conv=notrunc status=none
    run 3 strata decode b.mp4 -o out.y4m
    assert_same_file <(tail -c 50000 out.y4m) <(tail -c 50000 r1.y4m)
}

test_losses_are_concealed() {
    need_encoder libx264
    clip a.y4m 192x128 12
    encode a.stv --base h264 --packet-size 200
    strata channel a.stv -o upper.stv --loss 0,20 --quiet
    run 3 strata decode upper.stv -o d%d.y4m --layer all
    assert_same_file d0.y4m r0.y4m
    assert_true "$(ffmpeg_psnr d1.y4m a.y4m) > 27"
    strata channel a.stv -o both.stv --loss 20 --quiet
    run 3 strata decode both.stv -o d.y4m
    assert_equal "$(y4m_frames d.y4m)" 12
}

test_a_base_stream_must_fit() {
    need_encoder libx264
    clip a.y4m 128x96 9
    ff -i a.y4m -vf scale=64:48 -c:v libx264 -bf 3 -b_strategy 0 theirs.mp4
    encode a.mp4 --base-stream theirs.mp4
    ffmpeg_shows_the_base theirs.mp4
    ffmpeg_shows_the_base a.mp4
    decodes_exactly a.mp4
    encode b.stv --base-stream theirs.mp4 --frames 5
    decodes_exactly b.stv
    refuses 1 "cannot end after 3 frames" encode c.stv --base-stream theirs.mp4 --frames 3
    refuses 1 "it has 9 frames, but the base layer has 8" encode c.stv --base-stream theirs.mp4 --seek 1
    refuses 1 "it is 64x48, but the base layer is 32x24" strata encode a.y4m -o c.stv --base-stream theirs.mp4
    refuses 2 "it is h264, not the hevc" encode c.stv --base-stream theirs.mp4 --base hevc
    refuses 1 "its video is rawvideo" encode c.stv --base-stream a.y4m
    clip long.y4m 128x96 10
    refuses 1 "has at least 10" strata encode - -o c.stv --layers 2 --base-stream theirs.mp4 < <(cat long.y4m)
    refuses 1 "also the input" encode theirs.mp4 --base-stream theirs.mp4
}

test_the_lower_pictures_can_be_the_users() {
    clip a.y4m 128x96 4
    strata generate zoneplate -o own.y4m --size 64x48 --frames 4
    encode a.stv --layer-source own.y4m --qp 4,30 --seek 1
    decodes_exactly a.stv
    ff -i own.y4m -vf 'select=gte(n\,1),setpts=N/FRAME_RATE/TB' rest.y4m
    assert_true "$(ffmpeg_psnr r0.y4m rest.y4m) > 48"
    strata encode a.y4m -o b.stv --layer-source ,own.y4m --quiet
    refuses 1 "it is 64x48, but layer 0 is 32x24" strata encode a.y4m -o c.stv --layer-source own.y4m
    refuses 2 "2 files for 1 lower layer" encode c.stv --layer-source own.y4m,own.y4m
    refuses 1 "ends after 3 frames" encode c.stv --layer-source rest.y4m
}

test_the_viewer_shows_a_file_and_codes_over_a_base() {
    source "$ROOT/tests/support/view.sh"
    need_viewer
    need_encoder libx264
    clip a.y4m 128x96 20
    encode a.mp4 --keyint 16 --log encoded.csv
    strata view a.mp4 --reference a.y4m --frame 18 --screenshot file.png --log file.csv
    strata view a.y4m --layers 2 --preset fast --keyint 16 --base h264 --screenshot live.png --log live.csv
    for log in file.csv live.csv; do
        assert_equal "$(csv_column $log psnr_y)" "$(csv_column encoded.csv psnr_y)"
        assert_equal "$(csv_column $log bytes)" "$(csv_column encoded.csv bytes)"
    done
}

test_the_example_brings_its_own_base() {
    $TEST_CC -I"$ROOT/include" "$ROOT/examples/own_base.c" "$BUILD/libstrata.a" -lz -lm -pthread -o own_base
    run 0 ./own_base
    assert_contains stdout "frame 9: "
}
