# shellcheck shell=bash
# strata channel. The statistics of the model are tested in tests/unit/test_channel.c.
source "$ROOT/tests/support/video.sh"

make_stream() {
    clip a.y4m 96x80 8
    strata encode a.y4m -o a.stv --layers 2 --quiet "$@"
}

test_a_seed_repeats_and_no_loss_changes_nothing() {
    make_stream --packet-size 200
    strata channel a.stv -o same.stv --loss 0 -q
    assert_same_file a.stv same.stv
    strata channel a.stv -o one.stv --loss 50 --seed 3 -q
    strata channel - -o - --loss 50 --seed 3 -q <a.stv >again.stv
    strata channel a.stv -o other.stv --loss 50 --seed 4 -q
    assert_same_file one.stv again.stv
    run 1 cmp one.stv other.stv
}

test_a_protected_base_and_the_end_marker_arrive() {
    make_stream --packet-size 200
    run 0 strata channel a.stv -o lossy.stv --loss 0,100 --burst 3
    assert_contains stderr "Layer 0 lost 0 of"
    assert_lacks stderr --packet-size
    strata extract a.stv -o base.stv --layer 0 -q
    assert_equal "$(file_size lossy.stv)" "$(file_size base.stv)"
    run 3 strata decode lossy.stv -o top.y4m
    assert_lacks stderr "cut short"
    assert_equal "$(y4m_frames top.y4m)" 8
}

test_dependent_packets_and_wrong_lists_are_named() {
    make_stream
    run 0 strata channel a.stv -o lossy.stv --loss 5
    assert_contains stderr "encode with --packet-size"
    refuses 2 "the stream has 2 layers" strata channel a.stv -o x.stv --loss 0,5,5
    refuses 2 "from 0 to 100" strata channel a.stv -o x.stv --loss 120
    refuses 2 "--loss" strata channel a.stv -o x.stv
}
