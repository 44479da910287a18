#!/usr/bin/env bash
# tools/clips.sh FOLDER SOURCES...: makes the clips of docs/results.md in FOLDER, from the files under SOURCES.
#
# Every source has been coded before. Each is therefore cropped and resized a little, since footage that is left
# on an earlier encoder's block grid flatters that encoder's kin. The sources are not ours to pass on, and are
# found in these repositories of GitHub:
#
#   ice_4cif.mp4           gyng/ditherer, at f17093d48e: public/test-assets/video/ice_4cif.mp4
#   street_1080p.264       cisco/openh264, at cf568c83f7: res/VID_1920x1080_cavlc_temporal_direct.264
#   cactusflower_720p.264  cisco/openh264, at cf568c83f7: res/VID_1280x720_cavlc_temporal_direct.264
#   mobile_cif.264         cisco/openh264, at cf568c83f7: res/CVPCMNL1_SVA_C.264
#   foreman_cif.mp4        Wittawat6014552456/ns-3-dev, at e077cfd976: foreman_cif.mp4
#   football_cif.mp4       correasouza/ns3, at 2d5c526bce: results_20251214_010651/videos/football.mp4
#   akiyo_cif_ffmpeg.h261  tillkrischer/h261-player, at e627073908: akiyo.h261
#
# vtest.avi is in Debian's opencv-doc, under /usr/share/doc/opencv-doc.
set -euo pipefail

(($# >= 2)) || { echo "usage: tools/clips.sh FOLDER SOURCES..." >&2 && exit 2; }
folder=$1 sources=("${@:2}")
mkdir -p "$folder"

# clip NAME SOURCE FRAMES FILTERS [SUM]: SUM begins the SHA-256 of the samples that the imported anchors coded.
clip() {
    local name=$1 source sum
    source=$(find -L "${sources[@]}" -name "$2" -print -quit)
    [[ -n $source ]] || { echo "$2 is not under ${sources[*]}; the head of $0 says where it is from" >&2 && exit 1; }
    ffmpeg -nostdin -v error -y -flags +bitexact -idct simple -i "$source" -an -vf "$4,setsar=1,setpts=N/30/TB" \
        -sws_flags lanczos+accurate_rnd+bitexact -r 30 -frames:v "$3" -pix_fmt yuv420p "$folder/$name.y4m"
    sum=$(ffmpeg -nostdin -v error -i "$folder/$name.y4m" -f rawvideo - | sha256sum)
    [[ $sum == "${5:-}"* ]] || echo "warning: $name is not quite the clip that the imported anchors coded" >&2
}

ice='select=not(mod(n\,2)),crop=690:564:6:6,scale=704:576'
cif=crop=338:276:6:6,scale=352:288
clip ice ice_4cif.mp4 33 "$ice" 667545d617de29a1
clip street street_1080p.264 33 crop=1320:1080,scale=704:576:out_range=tv 5c0f8b6ae3975aa1
clip cactus cactusflower_720p.264 33 crop=880:720,scale=704:576 a595a48a5abc5aec
clip foreman foreman_cif.mp4 33 $cif 5f19619fb29930ba
clip football football_cif.mp4 33 $cif 1cc8ad6a799bff7e
clip mobile mobile_cif.264 30 $cif
clip vtest vtest.avi 33 crop=704:576,scale=352:288
clip akiyo akiyo_cif_ffmpeg.h261 300 $cif
clip ice-long ice_4cif.mp4 240 "$ice"
clip foreman-long foreman_cif.mp4 300 $cif
clip football-long football_cif.mp4 260 $cif
