#include "os/extension.h"

#include "os/program.h"
#include "os/text.h"
#include "util/arith.h"

enum {
    MAX_SPELLINGS = 6,
};

typedef struct FileFormat {
    const char *name, *extensions[MAX_SPELLINGS];
} FileFormat;

static const FileFormat formats[] = {
    /* First, as they come after another extension. */
    {"a compressed file", {".gz", ".xz", ".bz2", ".zst", ".zip"}},
    {"a Strata stream", {".stv"}},
    {"Y4M", {".y4m"}},
    {"raw video", {".yuv", ".rgb"}},
    {"MP4", {".mp4", ".m4v"}},
    {"3GP", {".3gp", ".3g2"}},
    {"QuickTime", {".mov", ".qt"}},
    {"Matroska", {".mkv"}},
    {"WebM", {".webm"}},
    {"AVI", {".avi"}},
    {"a transport stream", {".ts", ".m2ts", ".mts"}},
    {"a program stream", {".mpg", ".mpeg", ".vob"}},
    {"MPEG-1 video", {".m1v"}},
    {"bare MPEG-2 video", {".m2v"}},
    {"another container", {".flv", ".ogv", ".wmv", ".nut", ".mxf", ".ivf"}},
    {"H.261", {".h261", ".261", ".p64"}},
    {"bare H.263", {".h263", ".263"}},
    {"H.264", {".h264", ".264", ".avc"}},
    {"HEVC", {".h265", ".265", ".hevc"}},
    {"VVC", {".h266", ".266", ".vvc"}},
    {"AV1", {".obu", ".av1"}},
    {"JPEG", {".jpg", ".jpeg", ".jpe", ".jfif", ".mjpg", ".mjpeg"}},
    {"PNG", {".png", ".apng"}},
    {"GIF", {".gif"}},
    {"TIFF", {".tif", ".tiff"}},
    {"Netpbm", {".ppm", ".pgm", ".pnm", ".pam"}},
    {"another kind of picture", {".bmp", ".webp", ".avif", ".heic", ".jxl", ".jp2"}},
    {"a document", {".pdf", ".svg", ".html", ".xml", ".tex"}},
    {"CSV", {".csv"}},
    {"tab-separated text", {".tsv"}},
    {"JSON", {".json"}},
    {"a spreadsheet", {".xlsx", ".xls", ".ods"}},
};

static const FileFormat *format_of(const char *path)
{
    for (const FileFormat *format = formats; format < formats + COUNT_OF(formats); format++)
        for (int i = 0; i < MAX_SPELLINGS && format->extensions[i]; i++)
            if (text_has_extension(path, format->extensions[i]))
                return format;
    return NULL;
}

bool extension_promises(const char *path, const char *usual)
{
    return format_of(path) && format_of(path) == format_of(usual);
}

void extension_warn_if_foreign(const char *path, const char *written)
{
    const FileFormat *promised = format_of(path), *actual = format_of(written);
    if (promised && actual && promised != actual)
        program_say("%s: warning: its extension promises %s, but what is written is %s (%s)", path,
                    promised->name, actual->name, written);
}

StrataStatus output_open_as(const char *written, const char *path, const char *const inputs[],
                            OutputFile **output, StrataError *error)
{
    StrataStatus status = output_open(path, inputs, output, error);
    if (status == STRATA_OK)
        extension_warn_if_foreign(path, written);
    return status;
}
