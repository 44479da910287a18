#include "experiments/coding/crop.h"

#include "sequences/video_writer.h"
#include "util/arith.h"

#include <stdlib.h>

enum {
    SIDE = 96,
    STEP = 32, /* between the places that are tried */
};

static Image piece_at(const Image *image, int left, int top)
{
    Image piece = {min_int(SIDE, image->width), min_int(SIDE, image->height), .pixels = image->pixels};
    for (int plane = 0; plane < pixel_format_planes(image->pixels); plane++) {
        int x = plane ? left >> image->pixels.shift_x : left, y = plane ? top >> image->pixels.shift_y : top;
        piece.plane[plane] = image_plane_shape(piece.width, piece.height, image->pixels, plane);
        piece.plane[plane].stride = image->plane[plane].stride;
        piece.plane[plane].samples =
            image_row(image, plane, y) + x * pixel_format_sample_bytes(image->pixels);
    }
    return piece;
}

static int detail(Image piece)
{
    int sum = 0;
    for (int y = 1; y < piece.height; y++)
        for (int x = 1; x < piece.width; x++) {
            int sample = image_get(&piece, 0, x, y);
            sum +=
                abs(sample - image_get(&piece, 0, x - 1, y)) + abs(sample - image_get(&piece, 0, x, y - 1));
        }
    return sum;
}

StrataStatus picture_save(const char *path, const StrataFormat *format, const Image *picture,
                          StrataError *error)
{
    VideoWriter *writer = NULL;
    StrataStatus status = video_writer_open(path, NULL, format, &writer, error);
    if (status == STRATA_OK)
        status = video_writer_put_image(writer, picture, error);
    if (status == STRATA_OK)
        status = video_writer_commit(writer, error);
    video_writer_close(writer);
    return status;
}

StrataStatus crop_save_whole(const Task *task, const char *name, const Image *picture, StrataError *error)
{
    return picture_save(arena_printf(task->arena, "%s/%s.png", task->folder, name), &task->format, picture,
                        error);
}

StrataStatus crop_save(const Task *task, const char *name, const Image *original, const Image *result,
                       StrataError *error)
{
    int left = 0, top = 0, most = -1;
    for (int y = 0; y <= max_int(original->height - SIDE, 0); y += STEP)
        for (int x = 0; x <= max_int(original->width - SIDE, 0); x += STEP) {
            int amount = detail(piece_at(original, x, y));
            if (amount > most) {
                most = amount;
                left = x;
                top = y;
            }
        }
    Image pieces[2] = {piece_at(original, left, top), piece_at(result, left, top)};
    StrataStatus status =
        crop_save_whole(task, arena_printf(task->arena, "%s-original", name), &pieces[0], error);
    return status == STRATA_OK ? crop_save_whole(task, name, &pieces[1], error) : status;
}
