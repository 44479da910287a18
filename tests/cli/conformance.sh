# shellcheck shell=bash
# The format holds still: the streams of tests/conformance/ give the pictures that they always gave.

conformance=$ROOT/tests/conformance

test_the_streams_decode_to_their_checksums() {
    "$conformance/check.sh" "$BUILD/conformance-decode"
}

test_the_streams_over_another_codec_decode_to_their_checksums() {
    local folder=$conformance/streams/format-2/external stream speed
    for speed in "--cpu c --threads 1" "--threads 3"; do
        for stream in "$folder"/*.{stv,mp4}; do
            # shellcheck disable=SC2086 # the options are several words
            strata decode "$stream" -o "$(basename "${stream%.*}").%d.yuv" --layer all --quiet $speed
        done
        md5sum --check --quiet "$folder/pictures.md5"
    done
}

test_the_streams_use_the_whole_format() {
    "$conformance/coverage.sh" "$BUILD/conformance-survey" "$conformance"/streams/format-2/*.stv
    run 1 "$conformance/coverage.sh" "$BUILD/conformance-survey" "$conformance/streams/format-2/intra.stv"
    assert_contains stderr "No stream uses: mode temporal"
}
