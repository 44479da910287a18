# shellcheck shell=bash
# What a paper asks of a study: anchors from elsewhere, classes of clips, other metrics and other lower layers.
source "$ROOT/tests/support/study.sh"
source "$ROOT/tests/support/video.sh"

test_strata_as_an_outside_encoder_is_level_with_itself() {
    printf '%s\n' '--qp {qp-0},{qp-1} --keyint {keyint} --preset {preset}' '--size {width-1}x{height-1} {input-yuv-1}' >main.cfg
    # shellcheck disable=SC2016 # the script expands them
    printf '%s\n' '#!/bin/sh' 'cp "$3" base.yuv' 'exec "$STRATA" encode $(cat "$1") -o "$2" --layers 2 --fps 30 -q' >enc
    chmod +x enc
    clip a_64x48.yuv 64x48 3
    study 'layers = 2' 'preset = fast' 'keyint = 2' 'qp-offsets = -2, 0' 'metrics = psnr' 'repeats = 1' '[config inside]' \
        '[config outside]' 'template = main.cfg' 'command = ./enc {template} {output} {input-yuv-0}' 'extension = stv' \
        'extract = strata extract {input} -o {output} --layer {layer}' 'decoder = strata decode {input} -o {output-yuv}'
    run 0 strata run s.ini -o out --clips a_64x48.yuv -q
    assert_lacks stderr "do not reach"
    assert_equal "$(csv_column out/tables/bd-rates.csv bd_rate | xargs)" "0.0000 0.0000"
    assert_equal "$(file_size base.yuv)" $((3 * 32 * 24 * 3 / 2))
    echo >>main.cfg
    assert_equal "$(strata run s.ini -o out --clips a_64x48.yuv --dry-run -q | grep -c 'to do')" 4
    echo '{qp-2}' >>main.cfg
    refuses 1 "{qp-2} has no value here" strata run s.ini -o out --clips a_64x48.yuv -q
}

# The anchor is the study's own result at 1.25 times the rate on one clip, and at twice on the other.
test_an_imported_anchor_classes_and_a_metric_give_a_table_for_a_paper() {
    need pdflatex pdftotext
    clip a.y4m 64x48 3
    ff -i a.y4m -vf scale=48x32 -pix_fmt yuv420p10le -f rawvideo b_48x32_10b.yuv
    # shellcheck disable=SC2016 # the script expands them
    printf '%s\n' '#!/bin/sh' '"$STRATA" compare "$1" "$2" --metrics psnr --log - | sed 1d | cut -d , -f 2' >luma
    chmod +x luma
    printf '%s\n' '[study]' 'layers = 2' 'preset = fast' 'depth = source' 'frames = 3' 'metrics = psnr' 'repeats = 1' \
        'quality = psnr_y, psnr_u, psnr_v, mine' '[clip One]' 'file = a.y4m' 'class = A' \
        '[clip Two]' 'file = b_48x32_10b.yuv' 'class = B' 'frames = 2' 'qp = 20, 25, 30, 35' \
        '[metric mine]' 'command = ./luma {reference} {distorted}' 'label = My metric' '[config ours]' >s.ini
    strata run s.ini -o out -q
    assert_equal "$(cell out/results.csv point clip=Two layer=0 frames=2 | xargs)" "qp=20 qp=25 qp=30 qp=35"
    assert_equal "$(cell out/frames.csv mine clip=Two | xargs printf '%.4f ')" "$(cell out/frames.csv psnr_y clip=Two | xargs printf '%s ')"

    awk -F , -v OFS=';' 'NR == 1 { print "Clip;Layer;kbps;PSNR_Y;PSNR_U;PSNR_V;mine" }
        NR > 1 { print tolower($1), $4, $11 * ($1 == "One" ? 1.25 : 2), $12, $13, $14, $20 }' out/results.csv | tr . , >theirs.csv
    printf '%s\n' '[config JSVM]' 'results = theirs.csv' 'label = H.264/SVC' '[table short]' 'against = JSVM | JSVM: half' \
        'quality = psnr_y, psnr_yuv' 'classes = B' >>s.ini
    run 0 strata run s.ini -o out --set anchor=JSVM
    assert_contains stderr "8 jobs, 0 to do"
    assert_equal "$(cut -d , -f 2-6 out/tables/summary-against-jsvm.csv | xargs)" \
        "Class,Y PSNR,U PSNR,V PSNR,My metric A,-20.0,-20.0,-20.0,-20.0 B,-50.0,-50.0,-50.0,-50.0 All,-35.0,-35.0,-35.0,-35.0"
    assert_contains out/tables/short.md "| ours | -50.0 / -50.0 | -50.0 / -50.0 |"
    assert_near "$(strata bdrate out/results.csv --anchor JSVM --test ours --where clip=One,layer=0 --json | jq .bd_rate)" -20 0.01
    refuses 1 "pick one by clip=NAME, of One, Two" strata bdrate out/results.csv --anchor JSVM --test ours

    printf '%s\n' '\documentclass{article}' '\begin{document}' "$(printf '\\input{%s}\\par\n' out/tables/*.tex)" '\end{document}' >paper.tex
    TEXMFVAR=$PWD/tex run 0 pdflatex -interaction=nonstopmode -halt-on-error paper.tex
    pdftotext paper.pdf
    assert_contains paper.txt "BD-rate (%) against H.264/SVC"
}

# curve CODEC GOP FACTOR: rows of an imported file.
curve() {
    local point
    for point in 1 2 3 4; do
        echo "$1,$2,scene,$point,$(($3 << point)),$((30 + point))"
    done
}

imported_study() {
    { echo codec,gop,clip,qp,kbps,psnr_y && curve a intra 100 && curve b intra 90 && curve a low-delay 10 && curve b low-delay 5; } >all.csv
    study 'results = all.csv' 'quality = psnr_y' 'gop = intra | low-delay' 'anchor = a' '[config a]' 'where = codec=a' \
        '[config b]' 'where = codec=b' "$@"
}

test_each_condition_of_a_sweep_meets_its_own_anchor() {
    imported_study
    strata run s.ini -o out -q
    assert_equal "$(cut -d , -f 1,2 out/tables/against-a.csv | xargs)" "Configuration,Full b gop=intra,-10.0 b gop=low-delay,-50.0"
    sed -i '$d' s.ini
    refuses 1 "has the point 1 of layer 0 twice" strata run s.ini -o out
}

test_a_chart_shows_what_its_section_asks_for() {
    need pdftotext
    imported_study 'label = Ours' '[chart figure]' 'title = On {clip}' 'configs = b' 'y-label = Fidelity' 'y-range = 20, 24' \
        'x-axis = linear' 'x-range = 0, 7000'
    strata run s.ini -o out -q
    pdftotext out/charts/figure.pdf chart.txt
    local text
    for text in 'On scene' Fidelity 'Ours gop=intra' 21.5 7000; do
        assert_contains chart.txt "$text"
    done
    assert_lacks chart.txt 'a gop'
    echo 'labels = First | Second' >>s.ini
    strata run s.ini -o out -q
    pdftotext out/charts/figure.pdf chart.txt
    assert_contains chart.txt Second
    # Four curves: one solid, and three kinds of dashes.
    assert_equal "$(grep -oE 'stroke-dasharray[:=][^;]*' out/charts/scene-full.svg | cut -d '"' -f 1,2 | sort -u | wc -l)" 3
}

test_a_metric_that_prints_something_else_fails_its_job() {
    study 'qp = 1' '[metric m]' "command = printf 'n=1 score: 7.5 dB\nn=2 score: inf\nn=3 score: 2\nmean 4\n'"
    copying_codec
    run 1 strata run s.ini -o out
    assert_contains stderr "the metric m printed 'n=1', where a number was due"
    sed -i '/^\[metric/a after = score:' s.ini
    strata run s.ini -o out -q
    assert_equal "$(csv_column out/frames.csv m | xargs) $(csv_column out/results.csv m)" "7.5 100 2 36.5"
    run 1 strata run s.ini -o out --frames 2
    assert_contains stderr "printed 3 numbers for 2 frames"
}

test_lower_layers_come_from_files_or_from_a_command() {
    clip a.y4m 64x48 4
    strata scale a.y4m -o a-half.y4m --method lanczos
    study 'layers = 2' 'qp = 30' 'seek = 1' 'metrics = psnr' 'repeats = 1' \
        '[method mine]' 'command = strata scale {input} -o {output} --method lanczos' \
        '[config files]' 'layer-source = {clip}-half.y4m' '[config command]' 'method = mine'
    copying_codec
    printf '%s\n' 'simulcast = on' 'method = mine' >>s.ini
    strata run s.ini -o out --clips a.y4m -q
    assert_equal "$(cell out/results.csv original layer=0 | xargs)" "a-half.y4m mine mine"
    strata scale a.y4m -o half.y4m --method lanczos --seek 1
    assert_equal "$(strata compare half.y4m "$(job_of config=copy)/stream0.bin" --json | jq .psnr_yuv)" 100
    assert_same_file "$(job_of config=files)/stream.stv" "$(job_of config=command)/stream.stv"
    strata encode out/clips/*.y4m -o a.stv --layers 2 --qp 30 --layer-source half.y4m --recon 'layer%d.y4m' -q
    assert_same_file a.stv "$(job_of config=files)/stream.stv"
    assert_near "$(cell out/results.csv psnr_y_pooled config=files layer=0)" "$(ffmpeg_psnr half.y4m layer0.y4m)" 0.001

    cp a.y4m a-half.y4m
    run 1 strata run s.ini -o out --clips a.y4m -q
    assert_contains stderr "a-half.y4m"
}

# recipe SECTION: as the manual has it.
recipe() {
    sed -n "/^\[$1\]/,/^\`/p" "$ROOT/docs/experiments.md" | sed '$d'
}

test_the_manuals_method_scales_ten_bits() {
    need ffmpeg
    study 'layers = 2' 'qp = 30' 'depth = 10' 'metrics = psnr' "$(recipe 'method area')" '[config ours]' 'method = area'
    strata run s.ini -o out -q
    assert_equal "$(cell out/results.csv original layer=0)" area
}

# Debian's ffmpeg has neither filter, so a script prints in the forms of FFmpeg's xpsnr and of libvmaf's XML.
test_the_manuals_metrics_pick_the_number_of_each_frame() {
    cat >scores <<'END'
#!/bin/sh
case $* in
*xpsnr=*)
    printf 'n:    %d  XPSNR y: %s  XPSNR u: 9.0  XPSNR v: 9.0\n' 1 30.5 2 31.5 3 35.5
    printf '\nXPSNR average, 3 frames  y: 32.2  u: 9.0  v: 9.0  (minimum: 9.0)\n' ;;
*libvmaf=*)
    echo '<VMAF version="3.0.0">'
    printf '<frame frameNum="%d" integer_adm2="0.9" vmaf="%s" />\n' 0 80.0 1 90.0 2 97.0
    echo '<metric name="vmaf" min="80.0" max="97.0" mean="89.0" />' ;;
esac
END
    chmod +x scores
    study 'qp = 1' "$({ recipe 'metric xpsnr' && recipe 'metric vmaf'; } | sed 's|= ffmpeg|= ./scores|')"
    copying_codec
    strata run s.ini -o out -q
    assert_equal "$(csv_column out/results.csv xpsnr) $(csv_column out/results.csv vmaf)" "32.5 89"
}

test_a_clip_that_is_shorter_than_its_condition_is_reported() {
    study 'qp = 1'
    copying_codec
    clip a.y4m 32x32 2
    run 0 strata run s.ini --clips a.y4m --dry-run
    assert_lacks stderr "has only"
    echo 'clip,kbps,psnr_y' >theirs.csv && printf 'a,%s\n' 1,30 2,31 4,32 8,33 >>theirs.csv
    printf '%s\n' '[config theirs]' 'results = theirs.csv' | cat s.ini - >imported.ini
    run 0 strata run imported.ini --clips a.y4m --dry-run
    assert_contains stderr "a has only 2 of the 3 frames"
    printf '%s\n' '[clip a]' 'frames = 5' >>s.ini
    run 0 strata run s.ini --clips a.y4m --dry-run
    assert_contains stderr "a has only 2 of the 5 frames"
}

test_a_base_stream_and_a_control_file_reach_the_encoder() {
    clip a.y4m 64x48 3
    ff -i a.y4m -s 32x24 -qp 30 a-30.264
    printf '%s\n' frame,option,value 2,qp,40 >changes.csv
    study 'layers = 2' 'qp = 30' 'base-stream = {clip}-{qp}.264' 'control = changes.csv'
    strata run s.ini -o out --clips a.y4m -q
    strata encode out/clips/*.y4m -o a.stv --layers 2 --qp 30 --base-stream a-30.264 --control changes.csv -q
    assert_same_file a.stv out/jobs/*/stream.stv
    refuses 1 "base-stream: cannot read a-31.264" strata run s.ini -o out --clips a.y4m --set qp=31
}

test_a_clips_keys_stand_between_the_studys_and_a_configurations() {
    need jq
    clip a.y4m 32x32 4
    study 'qp = 1' '[clip a]' 'bitrate = 20' 'frames = 2' 'class = A' '[clip absent]' 'class = B'
    copying_codec
    sed -i 's/{qp}/{bitrate}/' s.ini
    printf '%s\n' '[config own]' 'command = ./copy.sh {input} {output} {qp}' 'decoder = cp {input} {output}' 'qp = 3' >>s.ini
    strata run s.ini -o out --clips a.y4m -q
    assert_equal "$(cut -d , -f 1-3,9 out/results.csv | xargs)" "clip,config,point,frames a,copy,bitrate=20,2 a,own,qp=3,2"
    strata run s.ini -o out --clips a.y4m --frames 4 -q
    assert_equal "$(jq -r '.clips[] | .class + .frames' out/provenance.json)" A4
    sed -i 's/^clips.*/clips = a.y4m/' s.ini
    run 0 strata run s.ini -o out
    assert_contains stderr "no clip has their name: absent"
}
