# shellcheck shell=bash
# The shipped studies, and the kinds of study other than rate-distortion, on tiny clips.
source "$ROOT/tests/support/study.sh"
source "$ROOT/tests/support/video.sh"

test_every_shipped_study_is_sound_and_found_once_installed() {
    local file name
    mkdir -p usr/bin usr/share/strata
    cp "$BUILD/strata" "$BUILD/strata-run" usr/bin
    cp -r "$BUILD/studies" usr/share/strata
    run 0 usr/bin/strata run --list
    mv stdout list
    for file in "$ROOT"/experiments/studies/*.ini; do
        name=$(basename "$file" .ini)
        assert_contains list "  $name "
        run 0 usr/bin/strata run "$name" --dry-run --frames 1 --clips generated:bars:cif
        assert_contains stdout "to do"
    done
}

test_scaling_measures_what_strata_scale_gives() {
    need jq
    clip a.y4m 96x64 1
    strata run scaling -o out --clips a.y4m --set 'method=truncate|lanczos|box' --set factors=4 -q
    strata scale a.y4m -o small.y4m --factor 4 --method truncate
    strata scale small.y4m -o back.y4m --factor 4 --method truncate --up
    assert_near "$(cell out/results.csv psnr_y config=method=truncate)" "$(strata compare a.y4m back.y4m --json | jq .psnr_y)" 0.0001
    assert_true "$(cell out/results.csv edges_8 config=method=truncate) > $(cell out/results.csv edges_8 config=method=lanczos) + 3"
    assert_true "$(cell out/results.csv zone_aliasing config=method=box) > $(cell out/results.csv zone_aliasing config=method=lanczos) + 10"
}

test_a_method_as_commands_is_measured_as_stratas_own() {
    study 'kind = scaling' 'factors = 2' 'metrics = psnr' 'method = box | mine' '[method mine]' \
        'command = strata scale {input} -o {output} --method box' 'up = strata scale {input} -o {output} --method box --up'
    strata run s.ini -o out -q
    assert_equal "$(sed 1d out/results.csv | cut -d , -f 3- | sed 's/,[^,]*$//' | uniq -c | awk '{ print $1 }')" 2
    sed -i '$d' s.ini
    refuses 1 "needs the key up" strata run s.ini -o out
}

# 32 merges of 32 multiplications; five 8x8 DCTs of 16 x 12, and 192 filtered samples of 11 additions.
test_routes_count_what_the_formulas_say() {
    strata run routes -o out --clips generated:scene:64x48 --frames 2 --set repeats=1 -q
    assert_equal "$(cell out/results.csv multiplications route=recursive case=whole)" 1024.0000
    assert_contains out/results.csv '"IDCT, box, DCT",pruned,960.0000,2512.0000,256,'
    assert_contains out/results.csv '"IDCT, lanczos, DCT",pruned,1920.0000,4432.0000,1664,'
    assert_true "$(cell out/results.csv additions route=matrix case=skipping) < $(cell out/results.csv additions route=matrix case=pruned)"
    assert_contains out/tables/formulas.md "| 16 | 32, 81 | 32, 81 | 32, 81 | 32, 81 |"
}

test_loss_measures_what_channel_and_decode_give() {
    clip a.y4m 96x64 6
    study 'kind = loss' 'layers = 2' 'qp = 22' 'packet-size = 200' 'protected = 1' 'loss = 0, 40' 'seeds = 2' \
        'conceal = layers, repeat'
    strata run s.ini -o out --clips a.y4m --frames 6 -q
    strata encode a.y4m -o a.stv --layers 2 --qp 22 --packet-size 200 -q
    strata channel a.stv -o lossy.stv --loss 0,40 --seed 2 -q
    run 3 strata decode lossy.stv -o top.y4m --conceal repeat
    assert_near "$(cell out/results.csv psnr_y_pooled loss=40 seed=2 conceal=repeat)" "$(ffmpeg_psnr a.y4m top.y4m)" 0.001
    assert_near "$(awk -F , 'NR == 2 { print $NF }' out/tables/qp-22-gain-at-40.csv)" \
        "($(cell out/results.csv psnr_y loss=40 conceal=layers | paste -sd +) - $(cell out/results.csv psnr_y loss=40 conceal=repeat | paste -sd -)) / 2" 0.006
    test -s out/charts/a-qp-22.pdf
}

test_loss_streams_are_fitted_to_the_bitrate() {
    study 'kind = loss' 'layers = 1 | 2' 'bits-per-pixel = 0.5' 'loss = 0'
    strata run s.ini -o out --clips generated:scene:qcif --frames 6 -q
    local kbps
    for kbps in $(csv_column out/results.csv kbps); do
        assert_near "$kbps / (0.5 * 176 * 144 * 30 / 1000)" 1 0.05
    done
}

test_commands_are_weighed() {
    study 'kind = commands' 'repeats = 1' 'prepare = dd if={input} of={output} bs=100 count=1' \
        '[config small]' 'command = cp {input} {output}' \
        '[config large]' 'command = dd if=/dev/zero of={output} bs=30M count=1'
    strata run s.ini -o out -q
    assert_equal "$(cell out/results.csv output_bytes config=small)" 100
    assert_true "$(cell out/timings.csv peak_mib config=large) > 30"
    assert_true "$(cell out/timings.csv peak_mib config=large) > $(cell out/timings.csv peak_mib config=small)"
}

test_a_page_is_rewritten_by_the_command_that_it_names() {
    need jq
    mkdir clips && clip clips/a.y4m 32x32 1
    printf '%s\n' "    strata run blocks -o mine \\" '        --clips clips/a.y4m' '<!-- mine/shares -->' stale '<!-- end -->' \
        '<!-- other/table -->' kept '<!-- end -->' >page.md
    export PAGES=page.md RESULTS=out
    "$ROOT/tools/results.sh" clips mine
    assert_equal "$(grep -v '^[| ]' page.md | xargs)" "<!-- mine/shares --> <!-- end --> <!-- other/table --> kept <!-- end -->"
    assert_equal "$(grep '^|' page.md)" "$(cat out/mine/tables/shares.md)"
    run 1 "$ROOT/tools/results.sh" clips
    assert_contains stderr "one command with -o other"
    sed -i s/shares/absent/ page.md
    cp page.md earlier.md
    run 1 "$ROOT/tools/results.sh" clips mine
    assert_same_file page.md earlier.md
}

test_every_measured_table_of_the_docs_names_its_command() {
    local name pages=("$ROOT/README.md" "$ROOT"/docs/*.md)
    sed -n 's|^<!-- \([a-z0-9-]*\)/.* -->$|\1|p' "${pages[@]}" | sort -u >names
    assert_contains names headline
    while read -r name; do
        assert_equal "$name: $(cat "${pages[@]}" | grep -c "^    strata run [^ ]* -o $name ")" "$name: 1"
    done <names
}
