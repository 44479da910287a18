# shellcheck shell=bash
# Studies at other depths, chroma formats, ratios and frame rates. ffmpeg is the independent party.
source "$ROOT/tests/support/study.sh"
source "$ROOT/tests/support/video.sh"

# deep_clip FILE PIXEL-FORMAT [FRAMES]: scaling it down fills the low bits and the chroma with real detail.
deep_clip() {
    clip large.y4m 200x144 "${3:-3}"
    ff -i large.y4m -vf scale=100:72 -pix_fmt "$2" -strict -1 "$1"
}

test_both_depths_are_measured_against_the_deep_original() {
    deep_clip a.y4m yuv420p10le
    study 'layers = 2' 'qp = 0' 'depth = 8 | source'
    strata run s.ini -o out --clips a.y4m -q
    assert_contains out/provenance.json "10-bit 4:2:0"
    local depth
    for depth in 8 source; do
        strata decode "$(job_of config=depth=$depth)/stream.stv" -o $depth.y4m -q
        ff -i $depth.y4m -pix_fmt yuv420p10le -strict -1 wide.y4m
        assert_near "$(cell out/results.csv psnr_y_pooled config=depth=$depth scale=full)" "$(ffmpeg_psnr a.y4m wide.y4m)" 0.001
    done
    assert_equal "$(probe 8.y4m pix_fmt) $(probe source.y4m pix_fmt)" "yuv420p yuv420p10le"
    strata encode a.y4m -o a.stv --layers 2 --qp 0 --depth 10 --log log.csv -q
    assert_near "$(cell out/frames.csv psnr_u config=depth=source layer=0 frame=1)" "$(cell log.csv psnr_u layer=0 frame=1)" 0.0001
    assert_true "$(cell out/results.csv psnr_y config=depth=source layer=0) > $(cell out/results.csv psnr_y config=depth=8 layer=0) + 1"
    assert_equal "$(probe "$(job_of config=depth=source)/full.png" width)" 96
}

test_source_is_each_clips_own_format() {
    deep_clip grey.y4m gray12le
    deep_clip rich.y4m yuv422p
    study 'layers = 1' 'qp = 20' 'chroma = source' 'depth = source | 12'
    strata run s.ini -o out --clips grey.y4m rich.y4m -q
    strata decode "$(job_of clip=rich config=depth=source)/stream.stv" -o rich-back.y4m -q
    assert_equal "$(probe rich-back.y4m pix_fmt)" yuv422p
    strata decode "$(job_of clip=grey config=depth=source)/stream.stv" -o grey-back.y4m -q
    assert_near "$(cell out/results.csv psnr_y_pooled clip=grey config=depth=source)" "$(ffmpeg_psnr grey.y4m grey-back.y4m)" 0.001
    assert_true "$(cell out/frames.csv psnr_v clip=rich config=depth=12 frame=0) > 30"
    assert_contains out/report.html "Y PSNR"
    refuses 2 "has no psnr_yuv" strata run s.ini -o out --clips grey.y4m --set quality=psnr_yuv
}

test_dropped_chroma_counts_as_error() {
    deep_clip a.y4m yuv444p
    study 'layers = 1' 'qp = 0' 'chroma = 400 | 420 | 444'
    strata run s.ini -o out --clips a.y4m -q
    local grey half whole
    { read -r grey && read -r half && read -r whole; } < <(csv_column out/results.csv psnr_u)
    assert_true "$grey + 3 < $half && $half + 3 < $whole"
}

test_a_command_gets_the_pictures_that_strata_codes() {
    deep_clip a.y4m yuv444p10le 5
    cat >keep.sh <<'END'
#!/bin/sh
cp "$1" "$2" && cp "$1" "kept$3.yuv" && echo "$@" >>calls
END
    chmod +x keep.sh
    study 'layers = 3' 'ratio = 3:2, 2' 'frame-step = 2, 1, 1' 'depth = 10' 'chroma = 422' 'qp = 1' 'simulcast = on' \
        'command = ./keep.sh {input-yuv} {output} {layer} {qp} {width}x{height} {frames} {fps} {pixel-format}' \
        'decoder = cp {input} {output-yuv}'
    strata run s.ini -o out --clips a.y4m --frames 5 --set fps=25 -q
    assert_contains calls " 0 1 34x24 3 25/2 yuv422p10le"
    assert_equal "$(csv_column out/results.csv scale | xargs)" "third-step2 two-thirds full"
    assert_equal "$(csv_column out/results.csv psnr_yuv | xargs)" "100.0000 100.0000 100.0000"
    strata encode a.y4m -o a.stv --layers 2 --ratio 3:2 --depth 10 --chroma 422 --qp -12 -q
    strata decode a.stv --layer 0 -o base.y4m -q
    ff -f rawvideo -s 67x48 -pix_fmt yuv422p10le -i kept1.yuv -c:v rawvideo kept.nut
    assert_true "$(ffmpeg_psnr base.y4m kept.nut average) > 62"
}

test_x264_and_ffmpeg_code_deep_pictures() {
    need x264
    deep_clip a.y4m yuv444p10le
    study 'depth = 10' 'chroma = 444' 'qp = -12' '[config x264]' 'encoder = x264' \
        '[config ffv1]' 'codec = ffv1' 'args = -metadata qp={qp}' \
        '[config narrow]' 'encoder = x264' 'depth = 8' 'qp = 0'
    strata run s.ini -o out --clips a.y4m -q
    assert_equal "$(csv_column out/results.csv psnr_yuv | head -n 2 | xargs)" "100.0000 100.0000"
    # Rounding away two bits leaves errors of 0, 1, 2 and 1: 10 log10(1023^2 / 1.5).
    assert_near "$(cell out/results.csv psnr_y config=narrow)" 58.44 0.15
}

test_an_encoder_that_lacks_the_format_fails() {
    need ffmpeg
    study 'depth = 10' 'qp = 4' 'codec = mpeg4' 'args = -qscale:v {qp}'
    run 1 strata run s.ini -o out
    run 1 strata run s.ini -o out --set 'args=-qscale:v {qp} -pix_fmt yuv420p'
    assert_contains stderr "the decoder gave 8-bit 4:2:0, not the 10-bit 4:2:0"
}

test_a_stretched_range_is_found_in_a_deep_study() {
    deep_clip a.y4m yuv420p10le
    study 'qp = 1' '[config deep]' 'depth = 10' '[config jpeg]' 'codec = mjpeg' 'args = -qmin 1 -qscale:v {qp}'
    strata run s.ini -o out --clips a.y4m -q
    assert_true "$(cell out/results.csv psnr_y config=jpeg) > 42"
}

test_a_3_2_layer_is_scaled_up_as_strata_scale_does() {
    clip a.y4m 96x72 2
    study 'layers = 3' 'ratio = 2, 3:2' 'upscaled = on' 'qp = 20'
    strata run s.ini -o out --clips a.y4m -q
    assert_equal "$(cell out/results.csv original scale=third) $(cell out/results.csv width scale=third)" "merge merge(3:2) 32"
    strata decode "$(job_of layer=0)/stream.stv" --layer 0 -o base.y4m -q
    strata scale base.y4m -o half.y4m --up --factor 3:2 --method lanczos
    strata scale half.y4m -o full.y4m --up --factor 2 --method lanczos
    assert_near "$(cell out/results.csv psnr_y_upscaled scale=third)" "$(ffmpeg_psnr a.y4m full.y4m)" 0.02
}

test_a_slower_layer_is_measured_over_its_own_frames() {
    clip a.y4m 64x48 8
    study 'layers = 2' 'qp = 20, 26, 32, 38' 'keyint = 5' 'frame-step = 1 | 2'
    strata run s.ini -o out --clips a.y4m --frames 8 --set fps=8 -q
    local slow=(point=qp=26 scale=half-step2)
    assert_equal "$(cell out/frames.csv frame "${slow[@]}" | xargs)" "0 2 4 6"
    assert_equal "$(cell out/results.csv frames "${slow[@]}")" 4
    strata encode a.y4m -o a.stv --layers 2 --qp 26 --keyint 5 --frame-step 2 --fps 8 --log log.csv -q
    assert_near "$(cell out/results.csv psnr_y "${slow[@]}")" \
        "$(awk -F , '$2 == 0 && $1 % 2 == 0 { sum += $8 } END { print sum / 4 }' log.csv)" 0.001
    strata extract a.stv -o base.stv --layer 0 -q
    assert_near "$(cell out/results.csv kbps "${slow[@]}")" "$(awk "BEGIN { print $(file_size base.stv) * 8 / 1000 }")" 0.001
    assert_equal "$(csv_column out/tables/bd-rates.csv scale)" full
}

test_losses_are_measured_in_any_format() {
    deep_clip a.y4m yuv444p10le 6
    local options=(--layers 2 --qp 22 --packet-size 200 --depth 10 --chroma 444 --ratio 3:2 --frame-step 2 --checksum on)
    study 'kind = loss' 'layers = 2' 'qp = 22' 'packet-size = 200' 'loss = 30' 'seeds = 1' 'depth = source' \
        'chroma = source' 'ratio = 3:2' 'frame-step = 2' 'checksum = on'
    strata run s.ini -o out --clips a.y4m --frames 6 -q
    strata encode out/clips/*.y4m -o a.stv "${options[@]}" -q
    strata channel a.stv -o lossy.stv --loss 30 --seed 1 -q
    run 3 strata decode lossy.stv -o top.y4m
    assert_near "$(csv_column out/results.csv psnr_u_pooled)" "$(ffmpeg_psnr a.y4m top.y4m u)" 0.001
}

test_the_scaling_kind_has_the_3_2_step() {
    clip a.y4m 96x72 1
    study 'kind = scaling' 'factors = 3:2'
    strata run s.ini -o out --clips a.y4m -q
    strata scale a.y4m -o small.y4m --factor 3:2
    strata scale small.y4m -o back.y4m --factor 3:2 --up
    assert_near "$(csv_column out/results.csv psnr_y_pooled)" "$(ffmpeg_psnr a.y4m back.y4m)" 0.001
    assert_equal "$(csv_column out/results.csv edges_8)" ""
    refuses 1 "truncate" strata run s.ini --dry-run --set method=truncate
}

test_what_cannot_be_done_is_refused_by_name() {
    local kind key
    for kind in scaling routes commands conference; do
        for key in depth=10 chroma=444 ratio=3:2 frame-step=2; do
            study "kind = $kind" "$key"
            refuses 1 "'${key%=*}' for a study of kind $kind" strata run s.ini --dry-run
        done
    done
    study 'encoder = x264' 'depth = 12'
    refuses 1 "x264 has no depth of 12 bits" strata run s.ini --dry-run
    study 'qp = -3'
    refuses 1 "qp -3 needs a depth of more than 8" strata run s.ini --dry-run
    study '[config x264]' 'encoder = x264' 'ratio = 3:2'
    refuses 1 "ratio means nothing to the encoder x264" strata run s.ini --dry-run
}
