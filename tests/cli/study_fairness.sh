# shellcheck shell=bash
# What a study does so that no number in its tables misleads. ffmpeg is the independent party.
source "$ROOT/tests/support/study.sh"
source "$ROOT/tests/support/video.sh"

# ready_made STREAM...: a configuration for each, which takes it for its own stream, and the clip for its pictures.
ready_made() {
    local stream
    for stream; do
        printf '%s\n' "[config $stream]" "command = sh -c 'cp $stream \$0' {output} {qp} $stream" \
            'decoder = cp a.y4m {output}' 'extension = bin' >>s.ini
    done
}

test_what_a_decoder_does_not_need_is_not_counted() {
    clip a.y4m 64x64 3
    ff -i a.y4m -c:v libx264 -x264-params aud=1 a.264 -c:v libx265 -x265-params log-level=none:aud=1:hash=1 -f hevc a.265 \
        -c:v libaom-av1 -cpu-used 8 a.ivf -c:v mpeg4 a.m4v
    ff -i a.264 -i a.265 -i a.ivf -map 0 -c copy -bsf:v 'filter_units=remove_types=6|9' b.264 \
        -map 1 -c copy -bsf:v 'filter_units=remove_types=35|39|40' -f hevc b.265 -map 2 -c copy -f obu b.obu
    { cat b.obu && printf '\x7a\x03pad'; } >a.obu
    study 'qp = 1' 'metrics = psnr' '[config whole]' 'trim = off' "command = sh -c 'cp a.265 \$0' {output} {qp} a.265" \
        'decoder = cp a.y4m {output}'
    ready_made a.264 a.265 a.ivf a.obu a.m4v
    strata run s.ini -o out --clips a.y4m -q
    assert_true "$(file_size a.265) > $(file_size b.265) + 1000"
    assert_near "$(cell out/results.csv bytes config=a.264)" "$(file_size b.264)" 1
    assert_near "$(cell out/results.csv bytes config=a.265)" "$(file_size b.265)" 1
    assert_equal "$(cell out/results.csv bytes config=a.ivf)" $(($(file_size a.ivf) - 32 - 3 * 12))
    assert_equal "$(cell out/results.csv bytes config=a.obu)" "$(file_size b.obu)"
    assert_equal "$(cell out/results.csv bytes config=a.m4v)" "$(file_size a.m4v)"
    assert_equal "$(cell out/results.csv bytes config=whole)" "$(file_size a.265)"
    assert_same_file <(samples "$(job_of config=a.265)/stream0.bin") <(samples a.265)
    assert_same_file "$(job_of config=a.ivf)/stream0.bin" a.ivf

    # As release 1.0.0 left it.
    cp a.265 "$(job_of config=a.265)/stream0.bin"
    sed -i "s/,3,$(cell out/results.csv bytes config=a.265),/,3,$(file_size a.265),/" "$(job_of config=a.265)/results.csv"
    assert_equal "$(strata run s.ini -o out --clips a.y4m --dry-run -q | sed -n 's/.*to do *//p')" "a, a.265, qp=1"
}

# frame_types STREAM: a letter for each frame.
frame_types() {
    ffprobe -v error -show_entries frame=pict_type -of csv=p=0 "$1" | cut -c 1 | tr -dc IPB
}

test_the_ready_encoders_follow_gop_keyint_and_depth() {
    need x264 x265 SvtAv1EncApp aomenc ffprobe
    local encoder psnr
    study 'qp = 32' 'metrics = psnr' 'repeats = 1' 'keyint = 3' 'encoder = x264 | x265 | svt-av1 | libaom' \
        '[config deep]' 'gop = low-delay' 'depth = 10' '[config intra]' 'gop = intra'
    strata run s.ini -o out --clips generated:scene:64x64 --frames 4 -q
    psnr=$(cell out/results.csv psnr_y "config=intra encoder=x264")
    for encoder in x264 x265 svt-av1 libaom; do
        assert_equal "$encoder $(frame_types "$(job_of "config=intra encoder=$encoder")"/stream0.*)" "$encoder IIII"
        assert_equal "$encoder $(frame_types "$(job_of "config=deep encoder=$encoder")"/stream0.*)" "$encoder IPPI"
        assert_near "$(cell out/results.csv psnr_y "config=intra encoder=$encoder")" "$psnr" 3
    done
    assert_equal "$(probe "$(job_of "config=deep encoder=x264")/stream0.264" has_b_frames pix_fmt)" "0 yuv420p10le"
}

test_a_key_that_reaches_nothing_is_reported_and_not_recorded() {
    need jq
    clip a.y4m 32x32 3
    study 'qp = 1' 'gop = intra' 'keyint = 9' 'preset = fast' '[config absent]' 'command = no-such {input} {output} {qp}' \
        '[config told]' "command = sh -c 'cp \$0 \$1' {input} {output} {qp} {keyint}" 'decoder = cp {input} {output}'
    copying_codec
    run 0 strata run s.ini -o out --clips a.y4m --seek 1 -q
    assert_contains stderr "these keys do not reach 'copy': gop, keyint, preset"
    assert_contains stderr "these keys do not reach 'told': gop, preset"
    assert_contains out/report.html "these keys do not reach"
    assert_equal "$(jq -r '.configurations[] | "\(.name) \(.options | test("gop")) \(.options | test("keyint=9"))"' \
        out/provenance.json | xargs)" "told false true copy false false"
    assert_equal "$(jq -r '.clips[0] | "\(.source_sha256) \(.source_depth) \(.seek)"' out/provenance.json)" \
        "$(sha256sum a.y4m | cut -d ' ' -f 1) 8 1"
}

test_a_small_overlap_is_marked_wherever_it_shows() {
    need pdftotext
    study 'layers = 1' 'preset = fast' 'metrics = psnr' '[config a]' '[config far]' 'qp = 35, 40, 45, 50' \
        '[config near]' 'deblock = off'
    run 0 strata run s.ini -o out
    grep -q '^far .*[0-9]†' stderr
    assert_contains stderr "a and far overlap in only"
    assert_equal "$(grep -c † out/tables/against-a.md) $(grep -c dagger out/tables/against-a.tex)" "2 2"
    pdftotext out/charts/against-a.pdf
    assert_equal "$(grep -c † out/charts/against-a.txt)" 2
    assert_equal "$(csv_column out/tables/against-a.csv 'Small overlap' | paste -sd :)" Full:
    assert_true "$(cell out/tables/against-a.csv Full Configuration=far) > -100"
    local file
    for file in out/tables/against-a.{md,tex,csv} out/charts/against-a.txt; do
        assert_contains "$file" "YUV PSNR"
    done
    run 0 strata bdrate out/results.csv --anchor a --test far
    assert_contains stdout "on an overlap of only"
}

test_times_come_with_their_spread_and_never_from_start_up() {
    # shellcheck disable=SC2016 # the script expands them
    printf '%s\n' '#!/bin/sh' 'echo "$3" >>calls' 'head -c "$4" /dev/zero | sha256sum' \
        'strata encode "$1" -o "$2" --qp "$3" --layers 1 --preset fast -q' >work.sh
    chmod +x work.sh
    study 'metrics = psnr' 'repeats = 2' 'extension = stv' 'decoder = strata decode {input} -o {output}' \
        'command = ./work.sh {input} {output} {qp}' 'args = 3M | 3001K'
    PATH=$BUILD:$PATH strata run s.ini -o out --clips generated:scene:16x16 --jobs 1 -q
    assert_equal "$(uniq -c calls | xargs)" "4 22 4 27 4 32 4 37"
    grep -qE '\| [0-9]+\.[0-9]{2} ± [0-9]+\.[0-9]{2} \|' out/tables/against-args-3m.md
    local job
    for job in out/jobs/*; do
        printf '%s\n' frames,encode_seconds,decode_seconds,encode_startup_seconds,decode_startup_seconds,encode_spread \
            "3,$(grep -q 3M "$job/job.txt" && echo 2,0.05,0.1,0.08,0.03 || echo 3,0.09,0.1,0.08,0.04)" >"$job/timings.csv"
    done
    strata run s.ini -o out --clips generated:scene:16x16 -q
    assert_contains out/tables/against-args-3m.md "| 1.50 ± 0.08 |  |"
    assert_contains out/tables/against-args-3m.md "mostly the start of a program"
}

test_a_build_whose_kernels_disagree_is_not_measured() {
    # shellcheck disable=SC2016 # the script expands them
    printf '%s\n' '#!/bin/sh' 'case "$*" in *"--cpu c"*) exec "$STRATA" "$@" --deblock off ;; esac' 'exec "$STRATA" "$@"' >edited
    chmod +x edited
    study 'qp = 30' 'layers = 1' 'program = ./edited'
    run 1 strata run s.ini -o out
    assert_contains stderr "vector kernels give different streams"
    test ! -e out/jobs
    strata run s.ini -o out --set cpu=c -q
}
