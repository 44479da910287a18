# shellcheck shell=bash
# MPEG-1 and MPEG-2: streams from ffmpeg and mpeg2enc decoded and transcoded, and ffmpeg and libmpeg2 playing the result.
source "$ROOT/tests/support/h26x.sh"

INTERLACED=(-vf "interlace,setpts=N/25/TB" -flags +ildct+ilme -top 1)

# stream FILE SIZE FRAMES [FFMPEG OPTION...]: of the generated scene, in the container that its name says.
stream() {
    local codec=mpeg2video
    [[ $1 != *.m1v ]] || codec=mpeg1video
    [[ -e $2.$3.y4m ]] || clip "$2.$3.y4m" "$2" "$3"
    ff -r 25 -i "$2.$3.y4m" "${@:4}" -r 25 -c:v $codec -q:v 3 -g 6 -bf 2 "$1"
}

assert_decodes_like_ffmpeg() {
    run 0 strata decode "$1" -o ours.y4m
    ff_as_timed -i "$1" theirs.y4m 2>/dev/null
    assert_equal "$(y4m_frames ours.y4m)" "$(y4m_frames theirs.y4m)"
    assert_true "$(worst_psnr ours.y4m theirs.y4m) > 55"
}

# plays STREAM OUT.y4m: in ffmpeg without a word of complaint, and in libmpeg2 with as many frames.
plays() {
    need mpeg2dec
    ff_as_timed -err_detect explode -xerror -i "$1" "$2" 2>complaints
    assert_equal "$(cat complaints)" ""
    assert_equal "$(mpeg2dec -o md5 "$1" 2>/dev/null | wc -l)" "$(y4m_frames "$2")"
}

# frame_flags STREAM: the type, field order and pulldown of each frame.
frame_flags() {
    ffprobe -v error -show_entries frame=pict_type,interlaced_frame,top_field_first,repeat_pict -of csv=p=0 "$1" | xargs
}

test_streams_of_ffmpeg_decode_as_it_does() {
    stream a.m1v 130x70 8 -qmin 1 -q:v 1
    assert_decodes_like_ffmpeg a.m1v
    assert_contains ours.y4m "W130 H70 F25:1 Ip A1:1 C420jpeg"
    stream b.m2v 96x72 16 "${INTERLACED[@]}" -alternate_scan 1 -intra_vlc 1 -non_linear_quant 1 -qmax 28 -dc 10 \
        -aspect 16:9 -inter_matrix "$(seq -s , 9 72)"
    assert_decodes_like_ffmpeg b.m2v
    assert_contains ours.y4m "W96 H72 F25:1 It A4:3 C420mpeg2"
    stream c.m2v 96x72 16 "${INTERLACED[@]}" -pix_fmt yuv422p
    assert_decodes_like_ffmpeg c.m2v
    run 0 strata decode c.m2v --reference theirs.y4m --frames 5 --log c.csv
    assert_equal "$(csv_column c.csv type | xargs)" "I B B P B"
    assert_true "$(column_mean c.csv psnr_v) > 55"
}

test_streams_of_mpeg2enc_with_dual_prime_and_pulldown() {
    need mpeg2enc
    clip a.y4m 96x64 16
    ff -r 50 -i a.y4m -vf interlace -chroma_sample_location left interlaced.y4m
    mpeg2enc -v 0 -f 3 -b 2000 -I 1 -R 0 --dualprime-mpeg2 -K kvcd -o dual.m2v <interlaced.y4m
    assert_decodes_like_ffmpeg dual.m2v
    run 0 strata transcode dual.m2v -o small.m2v
    plays small.m2v small.y4m

    ff -r 24000/1001 -i a.y4m -chroma_sample_location left film.y4m
    mpeg2enc -v 0 -f 3 -b 2000 -F 4 -p -R 2 -o film.m2v <film.y4m
    assert_decodes_like_ffmpeg film.m2v
    assert_contains ours.y4m "F24000:1001 Ip"
    run 0 strata transcode film.m2v -o small.m2v --bitrate 200 --log small.csv
    plays small.m2v small.y4m
    assert_equal "$(frame_flags small.m2v)" "$(frame_flags film.m2v)"
    assert_near "$(csv_column small.csv seconds | sed -n 13p)" 0.5005 0.001
}

test_the_output_is_the_scaled_picture_and_the_log_is_true() {
    local factor
    stream a.m2v 192x96 8 -aspect 16:9 -colorspace bt470bg -color_primaries bt470bg -color_trc bt709
    ff_as_timed -i a.m2v full.y4m
    for factor in "4x1 --method lanczos" 3:2 2; do
        # shellcheck disable=SC2086 # one has a method
        run 0 strata transcode a.m2v -o b.m2v --factor $factor --quant 2 --log b.csv
        plays b.m2v b.y4m
        # shellcheck disable=SC2086
        strata scale full.y4m -o wanted.y4m --factor $factor --quiet
        strata compare wanted.y4m b.y4m --log true.csv >/dev/null 2>&1
        assert_true "$(column_mean true.csv psnr_y) > 40"
        assert_near "$(column_mean b.csv psnr_y)" "$(column_mean true.csv psnr_y)" 0.15
    done
    assert_equal "$(probe b.m2v width height display_aspect_ratio color_space color_transfer)" "96 48 16:9 bt470bg bt709"
    assert_equal "$(frame_flags b.m2v)" "$(frame_flags a.m2v)"
    assert_near "$(column_mean b.csv bytes) * 8" "$(file_size b.m2v)" 0.1
    strata transcode - -o - --quant 2 --quiet --cpu c <a.m2v | cmp - b.m2v
}

# What moves between the fields shows whether each was scaled by itself.
test_1080_interlaced_lines_become_sdtv_field_by_field() {
    local size field
    clip a.y4m 480x270 4
    ff -r 50 -i a.y4m -vf "scale=1920:1080,interlace=scan=bff" -flags +ildct+ilme -top 0 -q:v 3 -bf 0 hd.m2v
    for size in 720x480 720x576; do
        run 0 strata transcode hd.m2v -o sd.m2v --size $size --quant 2
        plays sd.m2v sd.y4m
        assert_equal "$(probe sd.m2v width height display_aspect_ratio field_order color_space level)" \
            "${size/x/ } 16:9 bb bt709 8"
    done
    ff -r 50 -i a.y4m -vf "scale=720:576,interlace=scan=bff" wanted.y4m
    for field in top bottom; do
        assert_true "$(worst_psnr sd.y4m wanted.y4m field=$field) > 36"
    done
}

test_a_size_between_the_ratios_is_cropped_with_a_notice() {
    stream a.m2v 192x96 2
    run 0 strata transcode a.m2v -o b.m2v --size 188x48
    assert_contains stderr "1:1 across and 2:1 down, give 192x48, which is cropped to 188x48"
    assert_equal "$(probe b.m2v width height)" "188 48"
    assert_contains stderr "no code for the result's aspect ratio"
}

test_transport_and_program_streams_may_begin_anywhere() {
    local name
    stream a.ts 176x144 24 -f lavfi -i sine=d=0.96:r=48000 -c:a ac3
    ff -i a.ts -c copy a.vob
    ff -i a.ts -c copy -an a.m2v
    for name in ts vob m2v; do
        tail -c $(($(file_size a.$name) * 2 / 3)) a.$name >cut.$name
        assert_decodes_like_ffmpeg cut.$name
        run 0 strata transcode - -o $name.m2v <cut.$name
        [[ $name == m2v ]] || assert_contains stderr "its audio is dropped"
    done
    plays ts.m2v ts.y4m
    assert_equal "$(y4m_frames ts.y4m)" "$(y4m_frames ours.y4m)"
    assert_same_file ts.m2v m2v.m2v
}

# beep_after_flash FILE: by how many seconds the sound begins after the picture turns white.
beep_after_flash() {
    ffmpeg -nostdin -i "$1" -vf blackdetect=d=0 -af silencedetect=d=0.01 -f null - 2>&1 |
        sed -n 's/.*\(black\|silence\)_end: *\([0-9.]*\).*/\1 \2/p' |
        awk '!($1 in time) { time[$1] = $2 } END { print time["black"] ? time["silence"] - time["black"] : 9 }'
}

test_a_container_gets_the_audio_in_step() {
    local name
    ff -f lavfi -i "color=s=64x64:r=25:d=2,geq=lum=16+200*gte(T\,1.6):cb=128:cr=128" \
        -f lavfi -i "aevalsrc=sin(3000*t)*gte(t\,1.6):d=2:s=48000" -c:v mpeg2video -g 6 -bf 2 -sc_threshold 1000000000 a.ts
    tail -c $(($(file_size a.ts) * 3 / 4)) a.ts >cut.ts
    for name in b.ts b.mpg b.mkv; do
        run 0 strata transcode cut.ts -o $name
        assert_lacks stderr audio
        assert_near "$(beep_after_flash $name)" 0 0.02
    done
    cat a.ts a.ts >joined.ts
    run 0 strata transcode joined.ts -o b.mp4
    assert_equal "$(probe b.mp4 codec_name nb_read_frames)" "mpeg2video 100"
}

test_a_bitrate_is_held() {
    stream a.m2v 176x144 26
    run 0 strata transcode a.m2v -o b.m2v --bitrate 150
    plays b.m2v b.y4m
    assert_near "$(file_size b.m2v) * 8 / 1.04 / 150000" 1 0.05
    strata transcode - -o - --bitrate 150 --quiet < <(cat a.m2v) | cmp - b.m2v
    run 0 strata transcode a.m2v -o b.m2v --bitrate 2 --factor 1
    assert_contains stderr "would reach a decoder's buffer late"
}

test_half_size_is_nearer_than_lowres() {
    local name
    stream a.m2v 176x144 16 "${INTERLACED[@]}"
    ff -i 176x144.16.y4m -q:v 3 -flags +loop b.h261
    for name in a.m2v b.h261; do
        run 0 strata decode $name -o half.y4m --factor 2
        ff_as_timed -i $name -vf scale=88:72:flags=lanczos:interl=-1 wanted.y4m 2>/dev/null
        ff_as_timed -lowres 1 -i $name lowres.y4m 2>/dev/null
        assert_true "$(ffmpeg_psnr half.y4m wanted.y4m) > $(ffmpeg_psnr lowres.y4m wanted.y4m) + 1"
    done
}

test_another_size_or_aspect_ratio_begins_a_new_sequence() {
    stream a.m2v 128x96 7 -aspect 4:3
    stream b.m2v 128x96 7 -aspect 16:9
    stream c.m2v 64x48 7 -aspect 4:3
    cat a.m2v b.m2v c.m2v >all.m2v
    run 0 strata transcode all.m2v -o d.m2v --size 64x48
    assert_contains stderr "changes at frame 14, to 64x48"
    need mpeg2dec
    assert_equal "$(mpeg2dec -o md5 d.m2v 2>/dev/null | wc -l)" 21 # ffmpeg loses a frame at each change
    assert_equal "$(ffprobe -v error -show_entries frame=sample_aspect_ratio -of default=nw=1:nk=1 d.m2v | uniq | xargs)" "1:1 4:3 1:1"
    run 0 strata decode all.m2v -o all.y4m
    assert_contains stderr "its size changes to 64x48 at frame 14, and is scaled to the first, 128x96"
    assert_equal "$(y4m_frames all.y4m)" 21
}

test_captions_in_user_data_are_kept() {
    local at
    stream a.m2v 64x48 2
    at=$(LC_ALL=C grep -aobP '\x00\x00\x01\x01' a.m2v | head -n 1 | cut -d : -f 1)
    { head -c "$at" a.m2v && printf '\0\0\1\262GA94 words' && tail -c +$((at + 1)) a.m2v; } >b.m2v
    run 0 strata transcode b.m2v -o c.m2v
    assert_contains c.m2v "GA94 words"
}

test_damage_is_concealed_and_reported() {
    stream a.m2v 176x144 12
    strata decode a.m2v -o whole.y4m --quiet
    head -c 60 /dev/zero | tr '\0' '\3' | dd of=a.m2v bs=1 seek=$(($(file_size a.m2v) / 2)) conv=notrunc status=none
    run 3 strata decode a.m2v -o a.y4m --log a.csv
    assert_contains stderr "the stream is damaged: parts of 1 picture lost"
    assert_equal "$(csv_column a.csv concealed | grep -c 1)" 1
    assert_true "$(worst_psnr a.y4m whole.y4m) > 25"
    run 3 strata transcode a.m2v -o b.m2v
    plays b.m2v b.y4m
    assert_equal "$(y4m_frames b.y4m)" 12
}

test_the_output_is_numbered_without_the_frames_that_were_lost() {
    local at
    stream a.m2v 64x48 12
    mapfile -t at < <(LC_ALL=C grep -aobP '\x00\x00\x01\x00' a.m2v | cut -d : -f 1)
    { head -c "${at[2]}" a.m2v && tail -c +$((at[3] + 1)) a.m2v; } >lost.m2v
    run 3 strata transcode lost.m2v -o b.m2v
    run 0 strata decode b.m2v -o b.y4m
    assert_equal "$(y4m_frames b.y4m)" 11
}

test_what_cannot_be_done_is_refused() {
    stream a.m2v 64x48 2
    refuses 2 "it is 64x48, and --size 128x48 would enlarge it" strata transcode a.m2v -o b.m2v --size 128x48
    refuses 2 "give --factor or --size, not both" strata transcode a.m2v -o b.m2v --size 32x24 --factor 2
    refuses 2 "only merge has the ratios of --size" strata transcode a.m2v -o b.m2v --size 32x24 --method box
    refuses 2 "--open-loop is for H.261 and H.263" strata transcode a.m2v -o b.m2v --open-loop
    refuses 2 "a --bitrate over 80000" strata transcode a.m2v -o b.m2v --bitrate 90000
    refuses 1 "also the input" strata transcode a.m2v -o a.m2v
    echo text >text.m2v
    refuses 1 "it has no picture of MPEG-1 or MPEG-2" strata decode text.m2v -o b.y4m
    strata encode a.m2v -o a.stv --quiet
    refuses 2 "a Strata stream's sizes are its --layer" strata decode a.stv -o b.y4m --factor 2
}
