#include "experiments/data/latex.h"

#include "experiments/data/text_file.h"
#include "util/arith.h"

#include <string.h>

typedef struct Spelling {
    char character[4];
    const char *latex;
} Spelling;

/* clang-format off */
/* A bracket or a star at the start of a row would be read as part of the line break before it. */
static const Spelling specials[] = {
    {"#", "\\#"}, {"$", "\\$"}, {"%", "\\%"}, {"&", "\\&"}, {"_", "\\_"}, {"{", "\\{"}, {"}", "\\}"},
    {"~", "\\textasciitilde{}"}, {"^", "\\textasciicircum{}"}, {"\\", "\\textbackslash{}"},
    {"<", "\\textless{}"}, {">", "\\textgreater{}"}, {"|", "\\textbar{}"}, {"[", "{[}"}, {"*", "{*}"},
};

static const Spelling formulas[] = {
    {"α", "\\alpha"}, {"β", "\\beta"}, {"γ", "\\gamma"}, {"δ", "\\delta"}, {"ε", "\\varepsilon"},
    {"ζ", "\\zeta"}, {"η", "\\eta"}, {"θ", "\\theta"}, {"ι", "\\iota"}, {"κ", "\\kappa"}, {"λ", "\\lambda"},
    {"μ", "\\mu"}, {"ν", "\\nu"}, {"ξ", "\\xi"}, {"ο", "o"}, {"π", "\\pi"}, {"ρ", "\\rho"},
    {"ς", "\\varsigma"}, {"σ", "\\sigma"}, {"τ", "\\tau"}, {"υ", "\\upsilon"}, {"φ", "\\varphi"},
    {"χ", "\\chi"}, {"ψ", "\\psi"}, {"ω", "\\omega"}, {"Α", "\\mathrm{A}"}, {"Β", "\\mathrm{B}"},
    {"Γ", "\\Gamma"}, {"Δ", "\\Delta"}, {"Ε", "\\mathrm{E}"}, {"Ζ", "\\mathrm{Z}"}, {"Η", "\\mathrm{H}"},
    {"Θ", "\\Theta"}, {"Ι", "\\mathrm{I}"}, {"Κ", "\\mathrm{K}"}, {"Λ", "\\Lambda"}, {"Μ", "\\mathrm{M}"},
    {"Ν", "\\mathrm{N}"}, {"Ξ", "\\Xi"}, {"Ο", "\\mathrm{O}"}, {"Π", "\\Pi"}, {"Ρ", "\\mathrm{P}"},
    {"Σ", "\\Sigma"}, {"Τ", "\\mathrm{T}"}, {"Υ", "\\Upsilon"}, {"Φ", "\\Phi"}, {"Χ", "\\mathrm{X}"},
    {"Ψ", "\\Psi"}, {"Ω", "\\Omega"}, {"ά", "\\acute{\\alpha}"}, {"έ", "\\acute{\\varepsilon}"},
    {"ή", "\\acute{\\eta}"}, {"ί", "\\acute{\\iota}"}, {"ό", "\\acute{o}"}, {"ύ", "\\acute{\\upsilon}"},
    {"ώ", "\\acute{\\omega}"}, {"Ά", "\\acute{\\mathrm{A}}"}, {"Έ", "\\acute{\\mathrm{E}}"},
    {"Ή", "\\acute{\\mathrm{H}}"}, {"Ί", "\\acute{\\mathrm{I}}"}, {"Ό", "\\acute{\\mathrm{O}}"},
    {"Ύ", "\\acute{\\Upsilon}"}, {"Ώ", "\\acute{\\Omega}"}, {"ϊ", "\\ddot{\\iota}"},
    {"ϋ", "\\ddot{\\upsilon}"}, {"ΐ", "\\ddot{\\iota}"}, {"ΰ", "\\ddot{\\upsilon}"}, {"ϑ", "\\vartheta"},
    {"ϕ", "\\phi"}, {"ϵ", "\\epsilon"}, {"\u00b5", "\\mu"}, {"\u2126", "\\Omega"}, {"\u2206", "\\Delta"},
    {"×", "\\times"}, {"÷", "\\div"}, {"±", "\\pm"}, {"−", "-"}, {"·", "\\cdot"}, {"≤", "\\leq"},
    {"≥", "\\geq"}, {"≠", "\\neq"}, {"≈", "\\approx"}, {"∞", "\\infty"}, {"→", "\\rightarrow"},
    {"←", "\\leftarrow"}, {"↔", "\\leftrightarrow"}, {"↑", "\\uparrow"}, {"↓", "\\downarrow"},
    {"°", "{}^\\circ"}, {"²", "{}^2"}, {"³", "{}^3"}, {"√", "\\surd"}, {"†", "{}^\\dagger"},
};

static const Spelling transliterations[] = {
    {"а", "a"}, {"б", "b"}, {"в", "v"}, {"г", "g"}, {"д", "d"}, {"е", "e"}, {"ё", "e"}, {"ж", "zh"},
    {"з", "z"}, {"и", "i"}, {"й", "j"}, {"к", "k"}, {"л", "l"}, {"м", "m"}, {"н", "n"}, {"о", "o"},
    {"п", "p"}, {"р", "r"}, {"с", "s"}, {"т", "t"}, {"у", "u"}, {"ф", "f"}, {"х", "kh"}, {"ц", "ts"},
    {"ч", "ch"}, {"ш", "sh"}, {"щ", "shch"}, {"ъ", "''"}, {"ы", "y"}, {"ь", "'"}, {"э", "e"}, {"ю", "yu"},
    {"я", "ya"}, {"і", "i"}, {"є", "ye"}, {"ї", "yi"}, {"ґ", "g"}, {"ą", "a"}, {"ę", "e"}, {"į", "i"},
    {"ų", "u"}, {"ǫ", "o"}, {"đ", "d"}, {"ð", "d"}, {"þ", "th"}, {"ħ", "h"}, {"ŋ", "ng"}, {"ŧ", "t"},
    {"А", "A"}, {"Б", "B"}, {"В", "V"}, {"Г", "G"}, {"Д", "D"}, {"Е", "E"}, {"Ё", "E"}, {"Ж", "Zh"},
    {"З", "Z"}, {"И", "I"}, {"Й", "J"}, {"К", "K"}, {"Л", "L"}, {"М", "M"}, {"Н", "N"}, {"О", "O"},
    {"П", "P"}, {"Р", "R"}, {"С", "S"}, {"Т", "T"}, {"У", "U"}, {"Ф", "F"}, {"Х", "Kh"}, {"Ц", "Ts"},
    {"Ч", "Ch"}, {"Ш", "Sh"}, {"Щ", "Shch"}, {"Ъ", "''"}, {"Ы", "Y"}, {"Ь", "'"}, {"Э", "E"}, {"Ю", "Yu"},
    {"Я", "Ya"}, {"І", "I"}, {"Є", "Ye"}, {"Ї", "Yi"}, {"Ґ", "G"}, {"Ą", "A"}, {"Ę", "E"}, {"Į", "I"},
    {"Ų", "U"}, {"Ǫ", "O"}, {"Đ", "D"}, {"Ð", "D"}, {"Þ", "Th"}, {"Ħ", "H"}, {"Ŋ", "Ng"}, {"Ŧ", "T"},
    {"«", "``"}, {"»", "''"}, {"„", ",,"},
};
/* clang-format on */

static const char *look_up(const Spelling *table, int count, const char *character)
{
    for (int i = 0; i < count; i++)
        if (strncmp(character, table[i].character, strlen(table[i].character)) == 0)
            return table[i].latex;
    return NULL;
}

#define LOOK_UP(table, character) look_up(table, COUNT_OF(table), character)

/* In every document: ASCII, and those letters of Latin-1 that LaTeX makes with an accent. */
static bool is_safe(const char *character)
{
    uint32_t code = text_character(character).code;
    return code < 0x80 || (code >= 0xc0 && code <= 0xff && !LOOK_UP(transliterations, character));
}

bool latex_needs_definition(const char *text)
{
    for (; *text; text += text_character(text).length)
        if (!is_safe(text) && !LOOK_UP(formulas, text))
            return true;
    return false;
}

void latex_define(OutputFile *output)
{
    output_printf(output, "%s",
                  "% \\stratachar{A}{B} sets A, or B if this document has no font for A.\n"
                  "\\providecommand\\stratachar[2]{\\gdef\\stratashown{#1}%\n"
                  "  {\\def\\GenericError##1##2##3##4{\\gdef\\stratashown{#2}}\\setbox0\\hbox{#1}}"
                  "\\stratashown}%\n");
}

static void write_doubtful(OutputFile *output, const char *text, Character character)
{
    bool is_accent = character.code >= 0x300 && character.code <= 0x36f; /* of the letter before it */
    const char *latin = is_accent ? "" : LOOK_UP(transliterations, text);
    output_printf(output, "\\stratachar{%.*s}", character.length, text);
    if (latin)
        output_printf(output, "{%s}", latin);
    else
        output_printf(output, "{[U+%04X]}", (unsigned)character.code);
}

void escape_latex(OutputFile *output, const char *text)
{
    for (; *text; text += text_character(text).length) {
        Character character = text_character(text);
        const char *special = LOOK_UP(specials, text), *formula = LOOK_UP(formulas, text);
        if (special)
            output_printf(output, "%s", special);
        else if (formula)
            output_printf(output, "\\ensuremath{%s}", formula);
        else if (!character.sound)
            output_printf(output, "?");
        else if (is_safe(text))
            output_write(output, text, (size_t)character.length);
        else
            write_doubtful(output, text, character);
    }
}
