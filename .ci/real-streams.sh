# shellcheck shell=bash
# H.261, H.263 and MPEG-2 from other encoders than ffmpeg: DATA/streams.
source "$ROOT/tests/support/h26x.sh"

test_streams_decode_like_ffmpeg_and_transcode() {
    local row file frames factor
    for row in akiyo_cif_ffmpeg.h261:300:2 phone2004_qcif_h263.3gp:222:1 pvrg_carphone_qcif_64k_skip3.h261:20:1 \
        pvrg_foreman_cif_384k.h261:60:2 pvrg_short.p64:7:2; do
        IFS=: read -r file frames factor <<<"$row"
        run 0 strata decode "$DATA/streams/$file" -o ours.y4m
        assert_equal "$(y4m_frames ours.y4m)" "$frames"
        ff_as_timed -i "$DATA/streams/$file" theirs.y4m 2>/dev/null
        # pvrg_short lacks its last groups of blocks, which ffmpeg shows green.
        assert_true "$(worst_psnr ours.y4m theirs.y4m "$([[ $file != *.p64 ]] || echo crop=352:240:0:0)") > 58"
        run 0 strata transcode "$DATA/streams/$file" -o small.h263 --factor "$factor"
        play small.h263 small.y4m
        assert_equal "$(y4m_frames small.y4m)" "$frames"
    done
}

test_modem_rate() {
    run 0 strata transcode "$DATA/streams/akiyo_cif_ffmpeg.h261" -o a.h263 --bitrate 28.8 --log a.csv
    assert_rate a.h263 28.8 300
    assert_true "$(column_mean a.csv psnr_y) > 34"
    run 0 strata transcode "$DATA/streams/pvrg_foreman_cif_384k.h261" -o b.h263 --bitrate 28.8
    assert_rate b.h263 28.8 60
    play b.h263 b.y4m
}

test_interlaced_mpeg2_of_mpeg2enc() {
    local file=$DATA/streams/mpeg2enc_ice_4cif_interlaced.m2v
    run 0 strata decode "$file" -o ours.y4m
    ff_as_timed -i "$file" theirs.y4m
    assert_true "$(worst_psnr ours.y4m theirs.y4m) > 58"
    run 0 strata transcode "$file" -o small.m2v --bitrate 1000 --log small.csv
    assert_near "$(file_size small.m2v) * 8 / 0.96 / 1000000" 1 0.03
    assert_true "$(column_mean small.csv psnr_y) > 37"
    assert_equal "$(probe small.m2v width height field_order nb_read_frames)" "352 288 tt 24"
}
