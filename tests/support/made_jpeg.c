#include "tests/support/made_jpeg.h"

#include "tests/support/random.h"

#include <check.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void choose_coding(j_compress_ptr jpeg, JpegCoding coding, jpeg_scan_info *scans)
{
    jpeg->arith_code = coding == CODING_ARITHMETIC;
    jpeg->restart_interval = coding == CODING_RESTARTS ? 3 : 0;
    if (coding == CODING_PROGRESSIVE)
        jpeg_simple_progression(jpeg);
    for (int i = 0; coding == CODING_NO_HUFFMAN_TABLES && i < 2; i++)
        jpeg->dc_huff_tbl_ptrs[i]->sent_table = jpeg->ac_huff_tbl_ptrs[i]->sent_table = TRUE;
    for (int i = 0; coding == CODING_SCAN_PER_COMPONENT && i < jpeg->num_components; i++) {
        scans[i] = (jpeg_scan_info){.comps_in_scan = 1, .component_index = {i}, .Se = DCTSIZE2 - 1};
        jpeg->scan_info = scans;
        jpeg->num_scans = i + 1;
    }
}

static JSAMPLE draw_sample(const jpeg_component_info *component, JDIMENSION x, JDIMENSION y, Random *random)
{
    if (x >= component->downsampled_width || y >= component->downsampled_height)
        return (JSAMPLE)(255 * random_int(random, 0, 1));
    double wave = sin(0.21 * x + component->component_index) + cos(0.13 * y + 0.002 * x * y);
    return (JSAMPLE)(128 + 45 * wave + random_int(random, -25, 25));
}

static void write_samples(j_compress_ptr jpeg)
{
    Random random = {1};
    JSAMPARRAY rows[4];
    for (JDIMENSION strip = 0; strip < jpeg->total_iMCU_rows; strip++) {
        for (int i = 0; i < jpeg->num_components; i++) {
            const jpeg_component_info *component = &jpeg->comp_info[i];
            JDIMENSION width = component->width_in_blocks * DCTSIZE,
                       height = (JDIMENSION)component->v_samp_factor * DCTSIZE;
            rows[i] = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, width, height);
            for (JDIMENSION y = 0; y < height; y++)
                for (JDIMENSION x = 0; x < width; x++)
                    rows[i][y][x] = draw_sample(component, x, strip * height + y, &random);
        }
        jpeg_write_raw_data(jpeg, rows, (JDIMENSION)jpeg->max_v_samp_factor * DCTSIZE);
    }
}

Bytes made_jpeg(const JpegRecipe *recipe)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    jpeg_scan_info scans[4];
    unsigned char *data = NULL;
    unsigned long size = 0;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &data, &size);
    jpeg.image_width = (JDIMENSION)recipe->width;
    jpeg.image_height = (JDIMENSION)recipe->height;
    jpeg.in_color_space = recipe->space;
    jpeg_set_defaults(&jpeg);
    jpeg_set_colorspace(&jpeg, recipe->space);
    jpeg_set_quality(&jpeg, recipe->quality ? recipe->quality : 90, FALSE);
    jpeg.input_components = jpeg.num_components;
    jpeg.raw_data_in = TRUE;
    for (int i = 0; i < jpeg.num_components; i++) {
        int sampling = recipe->sampling[i] ? recipe->sampling[i] : 0x11;
        jpeg.comp_info[i].h_samp_factor = sampling >> 4;
        jpeg.comp_info[i].v_samp_factor = sampling & 15;
    }
    choose_coding(&jpeg, recipe->coding, scans);
    jpeg_start_compress(&jpeg, FALSE);
    write_samples(&jpeg);
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return (Bytes){.data = data, .size = size, .capacity = size};
}

static ExactPlane read_plane(j_decompress_ptr jpeg, const jpeg_component_info *component,
                             jvirt_barray_ptr array)
{
    ExactPlane plane = exact_plane((int)component->downsampled_width, (int)component->downsampled_height);
    for (int top = 0; top < plane.height; top += DCTSIZE) {
        JBLOCKROW row =
            *jpeg->mem->access_virt_barray((j_common_ptr)jpeg, array, (JDIMENSION)top / DCTSIZE, 1, FALSE);
        for (int left = 0; left < plane.width; left += DCTSIZE) {
            const JCOEF *levels = row[left / DCTSIZE];
            double block[DCTSIZE2];
            for (int i = 0; i < DCTSIZE2; i++)
                block[i] = levels[i] * component->quant_table->quantval[i];
            definition_idct(block, DCTSIZE, DCTSIZE, block);
            for (int y = 0; y < DCTSIZE && top + y < plane.height; y++)
                for (int x = 0; x < DCTSIZE && left + x < plane.width; x++)
                    plane.at[(top + y) * plane.width + left + x] = block[y * DCTSIZE + x];
        }
    }
    return plane;
}

JpegContents contents_read(const Bytes *file)
{
    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&errors)};
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, file->data, file->size);
    jpeg_read_header(&jpeg, TRUE);
    jvirt_barray_ptr *arrays = jpeg_read_coefficients(&jpeg);
    ck_assert_int_eq(errors.num_warnings, 0);
    JpegContents contents = {
        .recipe = {.width = (int)jpeg.image_width,
                   .height = (int)jpeg.image_height,
                   .space = jpeg.jpeg_color_space},
        .plane_count = jpeg.num_components,
    };
    for (int i = 0; i < jpeg.num_components; i++) {
        const jpeg_component_info *component = &jpeg.comp_info[i];
        contents.recipe.sampling[i] = component->h_samp_factor << 4 | component->v_samp_factor;
        contents.planes[i] = read_plane(&jpeg, component, arrays[i]);
        memcpy(contents.steps[i], component->quant_table->quantval, sizeof contents.steps[i]);
    }
    jpeg_destroy_decompress(&jpeg);
    return contents;
}

void contents_free(JpegContents *contents)
{
    for (int i = 0; i < contents->plane_count; i++)
        free(contents->planes[i].at);
}
