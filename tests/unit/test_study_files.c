/* The readers of tables, study files and command lines, on text in memory. */
#include "experiments/jobs/command.h"
#include "experiments/metrics/curve_file.h"
#include "experiments/report/axis.h"
#include "experiments/run/study_file.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "util/arith.h"

#include <math.h>

static Arena arena;
static StrataError error;

static void free_arena(void)
{
    arena_free(&arena);
}

static StrataStatus read_curve(const char *bytes, size_t size, RateCurve *curve)
{
    Text text;
    StrataStatus status = text_decode(&arena, "a.csv", bytes, size, &text, &error);
    return status == STRATA_OK
               ? curve_parse(&arena, &text, &(PointQuery){.columns = {"kbps", "psnr"}}, curve, &error)
               : status;
}

static StrataStatus read_study(const char *bytes, Study *study)
{
    Text text;
    StrataStatus status = text_decode(&arena, "s.ini", bytes, strlen(bytes), &text, &error);
    return status == STRATA_OK ? study_parse(&arena, &text, (Settings){0}, study, &error) : status;
}

/* Each holds the points (1358.25, 34.851) and (900, 31). */
static const char *const tables[] = {
    "kbps,psnr\n1358.25,34.851\n900,31",
    "\xef\xbb\xbfKbps,PSNR\r\n1358.25,34.851\r\n\r\n900,31\r\n,\r\n\x1a",
    "kbps,psnr\r1358.25,34.851\r900,31\r",
    "sep=;\nR\xe9sultats, 5\" tape;;\n;;\nQP;psnr;kbps\n22;34,851;1358,25\n37;31;900\n",
    "kbps;psnr\n1.358,25;34,851\n900;31\n",
    "kbps;psnr\n1\u00a0358,25;34,851\n900;31\n",
    "note,kbps,psnr\n\"a, \"\"b\"\"\nc\",\"1,358.25\",34.851\n,900,31\nsee above\n",
    "\"kbps\",\"psnr\"\n\"1358,25\",\"34,851\"\n\"900\",\"31\"\n",
    " kbps \t psnr \n 1.35825e3 \t +34.851 \n900\t31\n",
};

START_TEST(tables_are_read_as_spreadsheets_save_them)
{
    RateCurve curve;
    ASSERT_OK(read_curve(tables[_i], strlen(tables[_i]), &curve));
    ck_assert_int_eq(curve.count, 2);
    ck_assert(curve.item[0].kbps == 1358.25 && curve.item[0].quality == 34.851);
    ck_assert(curve.item[1].kbps == 900 && curve.item[1].quality == 31);
}

static const char *const bad_tables[][2] = {
    {"", "no row names the columns kbps and psnr"},
    {"rate,psnr\n1,2\n", "no row names"},
    {"kbps,psnr,PSNR\n1,2,3\n", "two columns are named psnr"},
    {"kbps,psnr\n1358,25,34,851\n", "a.csv:2: 4 cells"},
    {"kbps,psnr\n\n1,2\n3,\n", "a.csv:4: psnr is ''"},
    {"kbps,psnr\n1,inf\n", "not a number"},
    {"kbps,psnr\n0x10,30\n", "not a number"},
    {"kbps,psnr\n1,\"30\n", "a.csv:2: a quotation mark"},
    {"kbps;psnr\n1.358;34\n", "decimals or thousands"},
    {"kbps;psnr\n1358.25;34,851\n", "not a number"},
    {"kbps;psnr\n1358;34,851\n900;31.125\n", "a.csv:3"},
};

START_TEST(doubtful_tables_are_refused)
{
    RateCurve curve;
    ck_assert_int_eq(read_curve(bad_tables[_i][0], strlen(bad_tables[_i][0]), &curve), STRATA_ERROR_INPUT);
    ASSERT_HAS(error.message, bad_tables[_i][1]);
}

static const char sound_study[] = "# comment\n"
                                  "[Config First]\n"
                                  "\n"
                                  "[STUDY] ; comment\n"
                                  "  Title = \"A study\"\n"
                                  "  clips = a.y4m\n"
                                  "     b.y4m ; comment\n"
                                  "  Inter_Layer: band\n"
                                  "  qp = 22 | 27\n"
                                  "[config b]\n"
                                  "--preset = fast | slow\n"
                                  "transform = 4x4, 8x8, 8x8 |\n"
                                  "    8x8\n"
                                  "[ablation]\n"
                                  "inter-layer = off | all\n";

START_TEST(sweeps_unfold_and_inherit)
{
    Study study;
    ASSERT_OK(read_study(sound_study, &study));
    Strings names = {0};
    for (int i = 0; i < study.configs.count; i++)
        LIST_ADD(&arena, &names, study.configs.item[i].name);
    ck_assert_str_eq(strings_join(&arena, names, "/"),
                     "First/b preset=fast transform=4x4, 8x8, 8x8/b preset=fast transform=8x8/"
                     "b preset=slow transform=4x4, 8x8, 8x8/b preset=slow transform=8x8/"
                     "default/inter-layer=off/inter-layer=all");
    ck_assert_str_eq(settings_write(&arena, study.configs.item[4].settings),
                     "inter-layer=band\npreset=slow\nqp=22 | 27\ntransform=8x8\n");
    ck_assert_str_eq(settings_write(&arena, study.configs.item[6].settings), "inter-layer=off\nqp=22 | 27\n");
    ck_assert_str_eq(settings_write(&arena, study.general), "clips=a.y4m\nb.y4m\ntitle=A study\n");
    ck_assert_str_eq(strings_join(&arena, study.anchors, "/"), "First");
}

START_TEST(lines_and_names_may_be_long)
{
    const char *word = arena_printf(&arena, "%0*d", INI_FILE_MAX_LINE - 100, 7);
    Study study;
    ASSERT_OK(read_study(arena_printf(&arena, "[study]\n; %s\ntitle = %s;a=b: c ; d\n  %s\n[config %.999s]\n",
                                      word, word, word, word),
                         &study));
    ck_assert(settings_is(study.general, "title", arena_printf(&arena, "%s;a=b: c %s", word, word)));
    ck_assert_uint_eq(strlen(study.configs.item[0].name), 999);
    ck_assert_int_lt(read_study(arena_printf(&arena, "[study]\ntitle = %s%s", word, word), &study), 0);
    ASSERT_HAS(error.message, "s.ini:2: a line may have at most 65536 bytes");
}

static const char *const bad_studies[][2] = {
    {"", "no [study]"},
    {"qp = 1\n[study]\n", "s.ini:1: a key stands before"},
    {"[study\n", "s.ini:1: a section's line"},
    {"[study]\n\nfast\n", "s.ini:3: this is not KEY = VALUE"},
    {"[study]\n\npresett = fast\n", "s.ini:3: unknown key 'presett'; did you mean preset?"},
    {"[study]\nclip = a\n", "did you mean clips?"},
    {"[study]\nkind = routes\nqp = 3\n", "s.ini:3: unknown key 'qp'"},
    {"[study]\nkind = curves\n", "rate-distortion"},
    {"[study]\n[config a]\nframes = 3\n", "s.ini:3: frames belongs in [study]"},
    {"[study]\n[confgi a]\n", "s.ini:2: [confgi a] is out of place"},
    {"[study]\n[study]\n", "s.ini:2"},
    {"[study]\nqp = 1\nQP = 2\n", "s.ini:3: qp is already set on line 2"},
    {"[study]\npreset = fast, slow\n", "a sweep is written with bars"},
    {"[study]\npreset =\n", "preset has no value"},
    {"[study]\nframes = 3.5\n", "whole number"},
    {"[study]\nbitrate = 28,8 57,6\n", "decimals with a point"},
    {"[study]\nmetrics = psnr\nquality = ssim_y\n", "s.ini:3: quality"},
    {"[study]\nmetrics = vmaf\n", "psnr, ssim"},
    {"[study]\nanchor = simulcst\n[config a]\n[config simulcast]\n", "did you mean 'simulcast'?"},
    {"[study]\n[config a]\n[config a]\n", "two configurations are named 'a'"},
    {"[study]\n[config a]\nlabel = b\n[config b]\n", "two configurations are labelled 'b'"},
    {"[study]\n[clip a]\nfrmes = 3\n", "s.ini:3: unknown key 'frmes'; did you mean frames?"},
    {"[study]\n[clip a]\nsize = huge\n", "s.ini:3: size takes"},
    {"[study]\n[clip a]\n[clip A]\n", "s.ini:3: each [clip NAME] needs a name of its own"},
    {"[study]\nkeyint = 8 | 16\n[clip a]\nkeyint = 4\n", "s.ini:4: keyint cannot both make a sweep"},
    {"[study]\n[metric a]\n", "needs the key command"},
    {"[study]\nkind = routes\n[metric a]\ncommand = x\n", "kind routes takes no [metric]"},
    {"[study]\n[metric kbps]\ncommand = x\n", "kbps already"},
    {"[study]\n[method box]\ncommand = x\n", "a method box already"},
    {"[study]\n[chart a]\ncolour = red\n", "s.ini:3: unknown key 'colour'; a [chart] has title"},
    {"[study]\n[chart a]\nx-range = 0, 100\n", "above 0"},
    {"[study]\n[config a]\n[table t]\nagainst = b: half\n", "s.ini:4: no configuration is named 'b'"},
    {"[study]\nkeyint=0|1|2|3|4|5|6|7|8|9\nthreads=0|1|2|3|4|5|6|7|8|9\nargs=0|1|2|3|4|5|6|7|8|9\n"
     "codec=0|1|2|3|4|5|6|7|8|9\nprogram=0|1|2|3|4|5|6|7|8|9\npreset=fast|slow\n",
     "the limit is 100000"},
};

START_TEST(mistakes_in_a_study_are_named)
{
    Study study;
    ck_assert_int_lt(read_study(bad_studies[_i][0], &study), 0);
    ASSERT_HAS(error.message, bad_studies[_i][1]);
}

START_TEST(damaged_text_is_read_or_refused_with_its_name)
{
    static const char marks[] = "\n\r\t \"'[]=:;,.|#-0\xff\xc2";
    Random random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        const char *sound = trial % 2 ? sound_study : tables[trial / 2 % COUNT_OF(tables)];
        char *text = (char *)arena_printf(&arena, "%s", sound);
        for (int i = 0; i < 3; i++)
            text[random_int(&random, 0, (int)strlen(sound) - 1)] =
                marks[random_int(&random, 0, COUNT_OF(marks) - 1)];
        if ((trial % 2 ? read_study(text, &(Study){0}) : read_curve(text, strlen(sound), &(RateCurve){0})) <
            0)
            ASSERT_HAS(error.message, trial % 2 ? "s.ini:" : "a.csv:");
        arena_free(&arena);
    }
}

START_TEST(a_placeholder_never_parts_words)
{
    Settings values = settings_with(&arena, (Settings){0}, "input", "a b'; {input}");
    Strings words;
    ASSERT_OK(command_expand(&arena, "x  -i={input} 'two  words' \"\" {} ${home}", values, &words, &error));
    ck_assert_str_eq(strings_join(&arena, words, "/"), "x/-i=a b'; {input}/two  words//{}/${home}");
    ck_assert_str_eq(command_quote(&arena, words), "x '-i=a b'\\''; {input}' 'two  words' '' '{}' '${home}'");
    const char *const refused[][2] = {
        {"x {inptu}", "{inptu}"}, {"x 'a", "not closed"}, {"x | y", "no shell"}, {" ", "empty"}};
    for (int i = 0; i < COUNT_OF(refused); i++) {
        ck_assert_int_lt(command_expand(&arena, refused[i][0], values, &words, &error), 0);
        ASSERT_HAS(error.message, refused[i][1]);
    }
}

START_TEST(every_axis_holds_its_data_and_has_ticks)
{
    Random random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        bool logarithmic = trial % 2;
        double least =
            logarithmic ? pow(10, random_double(&random, -3, 6)) : random_double(&random, -100, 100);
        double most = least + (trial % 10 < 2 ? 0 : pow(10, random_double(&random, -3, 7)));
        Axis axis = axis_make(least, most, logarithmic);
        ck_assert(axis_place(&axis, least) > 0 && axis_place(&axis, most) < 1);
        ck_assert_msg(axis.tick_count >= 2 && axis.tick_count <= 10, "%d from %g to %g", axis.tick_count,
                      least, most);
        ck_assert(axis.ticks[0] >= axis.low && axis.ticks[axis.tick_count - 1] <= axis.high);
    }
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("study files");
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, NULL, free_arena);
    tcase_add_loop_test(tests, tables_are_read_as_spreadsheets_save_them, 0, COUNT_OF(tables));
    tcase_add_loop_test(tests, doubtful_tables_are_refused, 0, COUNT_OF(bad_tables));
    tcase_add_test(tests, sweeps_unfold_and_inherit);
    tcase_add_test(tests, lines_and_names_may_be_long);
    tcase_add_loop_test(tests, mistakes_in_a_study_are_named, 0, COUNT_OF(bad_studies));
    tcase_add_test(tests, damaged_text_is_read_or_refused_with_its_name);
    tcase_add_test(tests, a_placeholder_never_parts_words);
    tcase_add_test(tests, every_axis_holds_its_data_and_has_ticks);
    suite_add_tcase(suite, tests);
    return suite;
}
