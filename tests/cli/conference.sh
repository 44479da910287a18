# shellcheck shell=bash
# The conference study, on a call of a few seconds.
source "$ROOT/tests/support/study.sh"

# call LINE...: a study file with these further lines.
call() {
    printf '%s\n' '[study]' 'kind = conference' 'clips = generated:scene:cif' 'frames = 30' 'fps = 10' \
        'key-seconds = 1' "$@" >call.ini
}

LINKS=("" "128" "128 28.8@0.9 128@1.7")

# cells FILE CONFIG PARTICIPANT COLUMN
cells() {
    cell "out/$1" "$4" "config=$2" "participant=$3 on ${LINKS[$3]}"
}

test_every_bridge_follows_the_links() {
    need ffmpeg
    call "links = ${LINKS[1]}, ${LINKS[2]}" '[config layers]' 'strata-options = --temporal-layers 2 --preset fast' \
        '[config transcode]' 'bridge = transcode' '[config cascade]' 'bridge = cascade'
    run 0 strata run call.ini -o out --jobs 1
    local bridge
    for bridge in layers transcode cascade; do
        assert_equal "$(cells frames.csv $bridge 1 width | uniq)" 352
        assert_near "$(cells results.csv $bridge 1 fps)" 9.99 0.01
        # QCIF while the link is slow, and CIF again from the key frame at two seconds.
        assert_equal "$(cells frames.csv $bridge 2 width | uniq | xargs)" "352 176 352"
        assert_equal "$(cells frames.csv $bridge 2 width | sed -n '20,21p' | xargs)" "176 352"
        assert_true "$(cells results.csv $bridge 2 kbps) < $(cells results.csv $bridge 1 kbps)"
        assert_true "$(cells results.csv $bridge 2 psnr_y) < $(cells results.csv $bridge 1 psnr_y) + 0.5"
        assert_true "$(cells results.csv $bridge 2 psnr_y) > 22"
        # The first frame crosses two empty links of 128 kbit/s.
        assert_near "$(cells frames.csv $bridge 1 delay_ms | head -n 1)" \
            "2 * $(cells frames.csv $bridge 1 bytes | head -n 1) * 8 / 128" 0.01
    done
    assert_equal "$(cells frames.csv transcode 1 psnr_y)" "$(cells frames.csv cascade 1 psnr_y)"
    assert_contains out/report.html "CPU time"
}

test_a_long_queue_costs_temporal_layers() {
    need ffmpeg
    call 'links = 2' 'seconds = 7' 'strata-options = --temporal-layers 2 --preset fast'
    run 0 strata run call.ini -o out
    assert_near "$(cell out/results.csv fps config=default)" 5 0.4
    assert_equal "$(cell out/frames.csv frame config=default | wc -l)" 70
}

test_mistakes_name_their_line() {
    call 'links = 128, 64@2'
    refuses 1 "call.ini:7: links takes" strata run call.ini -o out
    call 'lower-layers = 200'
    refuses 1 "call.ini:7: lower-layers takes rising rates" strata run call.ini -o out
    call '[config a]' 'loop = open'
    refuses 1 "call.ini:8: loop means nothing to the bridge layers" strata run call.ini -o out
}
