# shellcheck shell=bash
# Live use: no delay, --control, extract --trace, the switching study and the example.
source "$ROOT/tests/support/study.sh"
source "$ROOT/tests/support/video.sh"

# Three seconds in three layers, with a switch point each 8 frames.
ladder() {
    strata generate scene -o a.y4m --size 96x64 --frames 90 -q
    strata encode a.y4m -o a.stv --preset fast --bitrate 30,90,240 --keyint 0 --switch-period 8 -q "$@"
}

# runs LOG LAYER COLUMN: each value with the number of frames in a row that have it.
runs() {
    cell "$1" "$3" "layer=$2" | uniq -c | xargs
}

test_a_frame_comes_out_of_the_pipe_before_the_next_goes_in() {
    local frame=$((6 + 176 * 144 * 3 / 2)) header
    strata generate scene -o a.y4m --size qcif --frames 3 -q
    header=$(head -n 1 a.y4m | wc -c)
    mkfifo in out
    strata encode - -o - --threads 4 -q <in | strata decode - -o - --threads 4 -q >out &
    exec 3>in 4<out
    head -c "$header" a.y4m >&3
    for i in 0 1 2; do
        tail -c +$((header + i * frame + 1)) a.y4m | head -c $frame >&3 || true
        assert_equal "$(timeout 60 head -c $((frame + (i == 0 ? header : 0))) <&4 | tail -c $frame | wc -c)" $frame
    done
    exec 3>&-
    wait $!
}

test_overlapping_frames_changes_no_byte() {
    ladder --threads 3 --overlap-frames off
    strata encode a.y4m -o b.stv --preset fast --bitrate 30,90,240 --keyint 0 --switch-period 8 --threads 3 -q
    cmp a.stv b.stv
}

test_a_control_file_changes_the_coding() {
    strata generate scene -o a.y4m --size 96x64 --frames 12 -q
    mkdir plan
    printf '%s\r\n' Frame,Option,Value 8,layer-on,2 2,qp,35,30,25 '4,qp,"20,21,22"' 6,layer-off,2 10,key-frame, \
        11,qp-map,map.txt 99,switch-point,on >plan/control.csv
    echo '-8 0' >plan/map.txt
    run 0 strata encode a.y4m -o a.stv --cascade off --control plan/control.csv --log a.csv --recon a.yuv -q
    assert_contains stderr "control.csv:8: warning: frame 99 never came"
    assert_equal "$(runs a.csv 0 qp)" "2 27 2 35 8 20"
    assert_equal "$(runs a.csv 2 left_out)" "6 0 2 1 4 0"
    assert_equal "$(runs a.csv 2 type)" "1 I 7 P 1 I 1 P 1 I 1 P"
    strata decode a.stv -o b.yuv -q
    cmp a.yuv b.yuv
    sed -i /qp-map/d plan/control.csv
    strata encode a.y4m -o b.stv --cascade off --control plan/control.csv --log b.csv -q
    assert_true "$(cell a.csv psnr_y frame=11 layer=2) > $(cell b.csv psnr_y frame=11 layer=2) + 0.5"
}

test_a_qp_map_may_have_decimal_commas() {
    strata generate scene -o a.y4m --size 96x64 --frames 1 -q
    printf '%s\n' frame,option,value 0,qp-map,map.csv >c.csv
    echo '-8 +3' >map.csv
    strata encode a.y4m -o a.stv --control c.csv -q
    printf '%s\r\n' '-7,9;3,2;' ';;' >map.csv
    strata encode a.y4m -o b.stv --control c.csv -q
    cmp a.stv b.stv
}

test_a_mistake_in_a_control_file_names_its_line() {
    strata generate scene -o a.y4m --size 32x32 --frames 2 -q
    printf '%s\n' 1,2 '' 3,x >word.csv
    printf '%s\n' 1,,2 3,4, >gap.csv
    local row message
    while IFS='|' read -r row message; do
        printf '%s\n' frame,option,value 0,qp,30 "$row" >c.csv
        refuses 1 "c.csv:3: $message" strata encode a.y4m -o a.stv --control c.csv
        [[ ! -e a.stv ]]
    done <<'END'
500,bitrate,100,50,300|--bitrate must rise
1.5,qp,20|frame must be a whole number
1,preset,fast|'preset' cannot change while coding
1,qp-map,none.txt|none.txt
1,qp-map,|qp-map takes a file
1,qp-map,word.csv|word.csv:3: 'x' is no QP offset
1,qp-map,gap.csv|gap.csv:1: a cell is empty
END
    refuses 2 "both be standard input" strata encode - -o a.stv --control -
}

test_a_trace_gives_every_frame_at_the_top_size() {
    ladder
    printf '%s\n' 'Seconds;Kbps' '0;400' '0,5;45' '2;400' >trace.csv
    run 0 strata extract a.stv -o sent.stv --trace trace.csv
    assert_contains stderr "Frames up to each layer: 49, 0, 41; left out whole: 0"
    run 0 strata decode sent.stv -o top.y4m --log sent.csv -q
    assert_equal "$(runs sent.csv 2 left_out)" "15 0 49 1 26 0"
    run 0 strata info sent.stv
    assert_contains stdout "1 key frame, 11 switch points"
    run 0 strata decode sent.stv -o top.y4m
    assert_contains stderr "Layer 2 was left out of 49 frames"
    assert_equal "$(wc -c <top.y4m)" "$(wc -c <a.y4m)"
    strata decode a.stv -o whole.y4m -q
    cmp <(tail -c $((26 * 96 * 96)) top.y4m) <(tail -c $((26 * 96 * 96)) whole.y4m)
    # What was left out is no damage in a part of the stream either, but what is lost is.
    strata extract sent.stv -o part.stv --layer 1 -q
    run 0 strata decode part.stv -o part.y4m -q
    strata channel sent.stv -o lossy.stv --loss 10 -q 2>warning
    assert_contains warning "up to the next switch point"
    run 3 strata decode lossy.stv -o top.y4m -q
}

test_a_dip_within_one_group_of_pictures_is_seen() {
    ladder --gop random-access
    printf '%s\n' seconds,kbps 0,400 1.1,45 1.5,400 >trace.csv
    strata extract a.stv -o sent.stv --trace trace.csv -q
    run 0 strata decode sent.stv --log sent.csv -q
    assert_equal "$(runs sent.csv 2 left_out)" "33 0 31 1 26 0"
}

test_a_layer_that_was_left_out_is_the_one_below_scaled_up() {
    need ffmpeg
    ladder --layers 2 --bitrate 60,240 --upsampler bilinear
    printf '%s\n' seconds,kbps 0,400 0.01,70 >trace.csv
    strata extract a.stv -o sent.stv --trace trace.csv -q
    strata decode sent.stv -o layer%d.y4m --layer all -q
    ffmpeg -v error -i layer0.y4m -vf trim=start_frame=1,setpts=PTS-STARTPTS,scale=96:64:flags=bilinear+accurate_rnd wanted.y4m
    ffmpeg -v error -i layer1.y4m -vf trim=start_frame=1,setpts=PTS-STARTPTS got.y4m
    assert_true "$(ffmpeg_psnr wanted.y4m got.y4m) > 48"
}

test_a_stream_without_switch_points_is_warned_of() {
    ladder --switch-period 0
    printf '%s\n' seconds,kbps 0,400 0.5,45 1,400 >trace.csv
    run 0 strata extract a.stv -o sent.stv --trace trace.csv -q
    assert_contains stderr "encode with --switch-period"
}

test_k_svc_spares_the_top_receiver_the_lower_layers() {
    ladder --k-svc on --switch-period 0
    strata extract a.stv -o top.stv --needed-only -q
    strata decode a.stv -o whole.y4m -q
    strata decode top.stv -o top.y4m --log top.csv -q
    cmp whole.y4m top.y4m
    assert_equal "$(runs top.csv 1 left_out)" "1 0 89 1"
}

test_a_standard_base_is_always_forwarded() {
    strata generate scene -o a.y4m --size 256x192 --frames 40 -q
    strata encode a.y4m -o a.stv --layers 2 --base h263 --qp 36,24 --preset fast --switch-period 8 -q
    printf '%s\n' seconds,kbps 0,9000 0.3,150 0.7,9000 >trace.csv
    strata extract a.stv -o sent.stv --trace trace.csv -q
    run 0 strata decode sent.stv -o got%d.y4m --layer all --log sent.csv -q
    strata decode a.stv -o whole%d.y4m --layer all -q
    assert_equal "$(runs sent.csv 1 left_out)" "9 0 15 1 16 0"
    cmp got0.y4m whole0.y4m
    cmp <(tail -c $((16 * 256 * 288)) got1.y4m) <(tail -c $((16 * 256 * 288)) whole1.y4m)
}

test_a_wrong_trace_is_refused() {
    strata generate scene -o a.y4m --size 32x32 --frames 2 -q
    strata encode a.y4m -o a.stv -q
    printf '%s\n' seconds,kbps 0,100 0,200 >t.csv
    refuses 1 "t.csv:3: seconds must" strata extract a.stv -o b.stv --trace t.csv
    printf '%s\n' seconds,kbps 0,-1 >t.csv
    refuses 1 "t.csv:2: kbps must" strata extract a.stv -o b.stv --trace t.csv
    printf '%s\n' seconds,kbps 0,100 >t.csv
    refuses 1 "format 1" strata extract "$ROOT/tests/conformance/streams/format-1/default.stv" -o b.stv --trace t.csv
    refuses 2 "exclude --bitrate" strata extract a.stv -o b.stv --trace t.csv --bitrate 100
    refuses 2 "need --trace" strata extract a.stv -o b.stv --delay 100
    [[ ! -e b.stv ]]
}

test_the_study_measures_what_extract_and_decode_give() {
    ladder
    printf '%s\n' seconds,kbps 0,400 0.5,45 2,400 >dip.csv
    printf '%s\n' '[study]' 'kind = switching' 'clips = a.y4m' 'frames = 90' 'preset = fast' 'bitrate = 240' \
        'bitrate-shares = 12.5, 37.5, 100' 'keyint = 0' 'switch-period = 8' 'traces = 400, dip.csv' 'k-svc = off | on' >s.ini
    run 0 strata run s.ini -o out --jobs 1
    strata extract a.stv -o sent.stv --trace dip.csv -q
    strata decode sent.stv --reference a.y4m --log sent.csv -q
    assert_near "$(cell out/results.csv psnr_y config=k-svc=off trace=dip.csv)" \
        "($(cell sent.csv psnr_y layer=2 | paste -sd +)) / 90" 0.001
    assert_near "$(cell out/results.csv kbps config=k-svc=off trace=dip.csv)" "$(wc -c <sent.stv) * 8 / 3000" 0.3
    assert_true "$(cell out/results.csv kbps config=k-svc=on trace=400) < 0.9 * $(cell out/results.csv sender_kbps config=k-svc=on trace=400)"
    [[ -s out/charts/a-over-dip-csv-psnr-y.svg && -s out/charts/a-over-dip-csv-kbps.svg ]]
    sed -i 's/dip.csv/none.csv/' s.ini
    refuses 1 "s.ini:10: traces takes" strata run s.ini -o out
}

test_the_example_follows_two_channels() {
    $TEST_CC -I"$ROOT/include" "$ROOT/examples/forward.c" "$BUILD/libstrata.a" -lz -lm -pthread -o forward
    run 0 ./forward
    assert_equal "$(grep 'receiver 0' stdout | grep -o 'layer .' | uniq | xargs)" "layer 2 layer 0 layer 2"
    # In the first half second a receiver keeps the top layer for as long as its queue allows.
    assert_equal "$(grep 'receiver 1' stdout | tail -n +2 | grep -o 'layer .' | tr -d 'a-z ' | uniq | xargs)" "1 0 1 2 1"
    assert_contains stdout "0 frames were concealed"
}
