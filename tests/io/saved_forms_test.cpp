#include <gmock/gmock.h>

#include "tests/io/support.hpp"

// The ways in which a file may be saved. Each must give the clean file's result.
namespace proxcheck::io_test {
namespace {

const std::string kCleanData = "a,b,y\n0.5,-2,1\n0,1.25,-1\n3,0.125,1\n";
const std::string kCleanTrace = "k,index,coin,x1,x2\n0,,,1.5,-1\n1,2,0,0.25,3\n2,0,1,-0.125,4.5\n";
const std::string kCleanLibsvm = "1 1:0.5 2:-2\n-1 2:1.25\n1 1:3 2:0.125\n";
const std::string kDataResult = "d=2; 1|0:1/2 1:-2; -1|1:5/4; 1|0:3 1:1/8";
const std::string kTraceResult = "0,,,|1.5 -1; 1,2,0,|0.25 3; 2,0,1,|-0.125 4.5";

struct Form {
  std::string name;
  std::function<std::string(const std::string&)> save;
  std::string notice{};
};

std::ostream& operator<<(std::ostream& out, const Form& form) { return out << form.name; }

auto replacing(const std::string& from, const std::string& to) {
  return [=](const std::string& text) { return replaced(text, from, to); };
}

auto between(const std::string& before, const std::string& after = "") {
  return [=](const std::string& text) { return before + text + after; };
}

auto in_utf16(const std::u16string& mark, bool big_endian) {
  return [=](const std::string& text) {
    return utf16(mark + std::u16string(text.begin(), text.end()), big_endian);
  };
}

std::string each_line(const std::string& text, const std::string& before,
                      const std::string& after) {
  return before + replaced(text.substr(0, text.size() - 1), "\n", after + "\n" + before) + after +
         "\n";
}

std::string all_quoted(const std::string& text) {
  return each_line(replaced(text, ",", "\",\""), "\"", "\"");
}

std::string below_header(const std::string& text, const std::string& line) {
  return std::string(text).insert(text.find('\n') + 1, line);
}

std::string with_row_names(const std::string& text, std::string header, int first,
                           const std::string& quote) {
  std::istringstream lines(text);
  std::string line;
  std::getline(lines, line);
  header += line + "\n";
  while (std::getline(lines, line)) {
    header.append(quote).append(std::to_string(first++)).append(quote).append("," + line + "\n");
  }
  return header;
}

const std::vector<Form> kTextForms{
    {"Clean", between("")},
    {"ByteOrderMark", between("\xef\xbb\xbf")},
    {"CrLf", replacing("\n", "\r\n")},
    {"Cr", replacing("\n", "\r")},
    {"NoFinalNewline", [](const auto& text) { return text.substr(0, text.size() - 1); }},
    {"EmptyLines", replacing("\n", "\n\n \t\n")},
    {"LeadingEmptyLines", between("\n\n")},
    {"Comments", between("# made 2024-01-05\n% by MATLAB\n", "# the end\n")},
    {"MarkdownFence", between("```text\n", "```\n")},
    {"Utf16", in_utf16(u"\ufeff", false), "UTF-16"},
    {"Utf16BigEndian", in_utf16(u"\ufeff", true), "UTF-16"},
    {"Utf16WithoutMark", in_utf16(u"", false), "UTF-16"},
};

const std::vector<Form> kTableForms{
    {"Semicolons", replacing(",", ";"), "semicolons"},
    {"Tabs", replacing(",", "\t"), "tabs"},
    {"Spaces", replacing(",", " "), "spaces"},
    {"Aligned", [](const auto& t) { return each_line(replaced(t, ",", "   "), "  ", " "); }},
    {"Bars", replacing(",", "|"), "bars"},
    {"DecimalCommas", [](const auto& t) { return replaced(replaced(t, ",", ";"), ".", ","); },
     "decimal commas"},
    {"DecimalCommasAndSpaces",
     [](const auto& t) { return replaced(replaced(t, ",", " "), ".", ","); }},
    {"QuotedDecimalCommas", [](const auto& t) { return replaced(all_quoted(t), ".", ","); }},
    {"Quoted", all_quoted},
    {"Padded", replacing(",", " , ")},
    {"SpaceAfterComma", replacing(",", ", ")},
    {"NoBreakSpaces", replacing(",", ",\u00a0")},
    {"TypesetMinus", replacing("-", "\u2212")},
    {"Title", between("Results of run 3\n\n"), "skipped 'Results of run 3'"},
    {"TitleWithCommas", between("Heart, scaled,,,\nSeed,7\n"), "skipped 'Seed,7'"},
    {"DateAbove", between("2024-01-05\n"), "skipped '2024-01-05'"},
    {"TitleOverSpaces", [](const auto& t) { return "My first run\n" + replaced(t, ",", " "); }},
    {"Units", [](const auto& text) { return below_header(text, "-,m,-\n"); }, "skipped '-,m,-'"},
    {"CommentBetweenRows", replacing("\n", "\n# 1,2,3\n")},
    {"RemarkAfterRows", replacing("\n", " # fine, so far\n")},
    {"RowsOfSeparators", replacing("\n", "\n,,\n")},
    {"TrailingSeparator", replacing("\n", ",\n")},
    {"Indented", [](const auto& text) { return each_line(text, ",,", ""); }},
    {"SepLine", [](const auto& text) { return "sep=;\n" + replaced(text, ",", ";"); }},
    {"UpperCase",
     [](std::string text) {
       for (char& c : text) c = static_cast<char>(std::toupper(c));
       return text;
     }},
    {"NoHeader", [](const auto& text) { return text.substr(text.find('\n') + 1); }, "no header"},
    {"TitleAndNoHeader", [](const auto& text) { return "Run 3" + text.substr(text.find('\n')); }},
    {"CommentedHeader", between("# ")},
    {"PandasIndex", [](const auto& t) { return with_row_names(t, ",", 0, ""); },
     "left out column 1"},
    {"PandasIndexReadBack", [](const auto& t) { return with_row_names(t, "Unnamed: 0,", 0, ""); }},
    {"RWriteCsv", [](const auto& t) { return with_row_names(t, "\"\",", 1, "\""); }},
    {"RWriteTable",
     [](const auto& t) {
       return replaced(with_row_names(replaced(t, ",,,", ",NA,NA,"), "", 1, "\""), ",", " ");
     }},
    {"ExcelUnicodeText",
     [](const auto& t) {
       return in_utf16(u"\ufeff", false)(replaced(replaced(t, ",", "\t"), "\n", "\r\n"));
     }},
};

class AnyText : public testing::TestWithParam<Form> {};
class AnyTable : public testing::TestWithParam<Form> {};

void expect_clean_result(const Reading& reading, const std::string& result, const Form& form) {
  EXPECT_EQ(reading.result, result);
  EXPECT_THAT(reading.notices, testing::HasSubstr(form.notice));
}

TEST_P(AnyText, Libsvm) {
  expect_clean_result(read_data(GetParam().save(kCleanLibsvm)), kDataResult, GetParam());
}

TEST_P(AnyText, Problem) {
  const std::string bytes = GetParam().save("{\"operators\":\n[{\"matrix\": [[0.1]]}]}\n");
  const Instance instance =
      read_instance(io::InputFile::of_bytes(bytes, "p.json"), {}, [](const std::string&) {});
  EXPECT_EQ(instance.problem->operators.at(0).matrix(0, 0), fraction(1, 10));
}

TEST_P(AnyTable, Data) {
  expect_clean_result(read_data(GetParam().save(kCleanData)), kDataResult, GetParam());
}

TEST_P(AnyTable, Trace) {
  expect_clean_result(read_trace(GetParam().save(kCleanTrace)), kTraceResult, GetParam());
}

INSTANTIATE_TEST_SUITE_P(Text, AnyText, testing::ValuesIn(kTextForms),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Text, AnyTable, testing::ValuesIn(kTextForms),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(Table, AnyTable, testing::ValuesIn(kTableForms),
                         testing::PrintToStringParamName());

TEST(SavedForms, CleanFilesNeedNoAssumption) {
  EXPECT_EQ(read_trace(kCleanTrace).notices, "");
  EXPECT_EQ(read_data(kCleanLibsvm).notices, "");
  EXPECT_EQ(read_data(kCleanData, {.label = "y"}).notices, "");
}

TEST(SavedForms, DataFromOtherPrograms) {
  for (const char* const text : {
           // numpy.savetxt
           "5.000000000000000000e-01 -2.000000000000000000e+00 1.000000000000000000e+00\n"
           "0.000000000000000000e+00 1.250000000000000000e+00 -1.000000000000000000e+00\n"
           "3.000000000000000000e+00 1.250000000000000000e-01 1.000000000000000000e+00\n",
           // MATLAB's save -ascii -tabs
           "   5.0000000e-01\t  -2.0000000e+00\t   1.0000000e+00\t\n"
           "   0.0000000e+00\t   1.2500000e+00\t  -1.0000000e+00\t\n"
           "   3.0000000e+00\t   1.2500000e-01\t   1.0000000e+00\t\n",
           // Octave's save
           "# name: A\n# type: matrix\n# rows: 3\n# columns: 3\n 0.5 -2 1\n 0 1.25 -1\n 3 0.125 "
           "1\n\n",
           // R's write.csv2, and write.table with named rows
           "\"\";\"V1\";\"V2\";\"V3\"\n\"1\";0,5;-2;1\n\"2\";0;1,25;-1\n\"3\";3;0,125;1\n",
           "\"a\" \"b\" \"y\"\n\"Fiat 128\" 0.5 -2 1\n\"Valiant\" 0 1.25 -1\n\"Volvo\" 3 0.125 1\n",
           // pandas, from an array
           ",0,1,2\n0,0.5,-2.0,1.0\n1,0.0,1.25,-1.0\n2,3.0,0.125,1.0\n",
           "0,1,target\n0.5,-2.0,1\n0.0,1.25,-1\n3.0,0.125,1\n",
           // Fortran, Julia and a list of NumPy 2's scalars
           "5.0D-01,-2.0f0,1\n0,5//4,-1\nnp.int64(3),np.float64(0.125),1\n",
           // Names with digits in them
           "1st,\u00e92,y\n0.5,-2,1\n0,1.25,-1\n3,0.125,1\n",
           // A header with an apostrophe, a quote and a separator in it
           "\"size, in \"\"cm\"\"\",it's,y\n0.5,-2,1\n0,1.25,-1\n3,0.125,1\n",
       }) {
    EXPECT_EQ(read_data(text).result, kDataResult) << text;
  }
}

TEST(SavedForms, TracesFromOtherPrograms) {
  for (const char* const text : {
           // numpy.savetxt, with each stand-in for the start's draw
           ("# k,index,coin,x1,x2\n0.0e+00 nan nan 1.5e+00 -1.0e+00\n"
            "1.0e+00 2.0e+00 0.0e+00 2.5e-01 3.0e+00\n2.0e+00 0.0e+00 1.0e+00 -1.25e-01 4.5e+00\n"),
           "0 -1 -1 1.5 -1\n1 2 0 0.25 3\n2 0 1 -0.125 4.5\n",
           "0 0 0 1.5 -1\n1 2 0 0.25 3\n2 0 1 -0.125 4.5\n",
           // Titles as wide as a header could be
           "The first long run\n0 0 0 1.5 -1\n1 2 0 0.25 3\n2 0 1 -0.125 4.5\n",
           "The first run of 2024\n0 0 0 1.5 -1\n1 2 0 0.25 3\n2 0 1 -0.125 4.5\n",
           // A comment that is no header, and a start without its empty cells
           "# one step on each line\n0 -1 -1 1.5 -1\n1 2 0 0.25 3\n2 0 1 -0.125 4.5\n",
           "k x1 x2 index coin\n0 1.5 -1\n1 0.25 3 2 0\n2 -0.125 4.5 0 1\n",
           // MATLAB's writetable
           "k,index,coin,x_1,x_2\n0,NaN,NaN,1.5,-1\n1,2,0,0.25,3\n2,0,1,-0.125,4.5\n",
           // R
           ("\"\",\"k\",\"index\",\"coin\",\"x.1\",\"x.2\"\n\"1\",0,NA,NA,1.5,-1\n"
            "\"2\",1,2,FALSE,0.25,3\n\"3\",2,0,TRUE,-0.125,4.5\n"),
           "X1,X2,X3,X4,X5\n0,NA,NA,1.5,-1\n1,2,0,0.25,3\n2,0,1,-0.125,4.5\n",
           "k index coin x1 x2\n1 0 NA NA 1.5 -1\n2 1 2 0 0.25 3\n3 2 0 1 -0.125 4.5\n",
           // pandas turns a column with a gap into floats
           ",k,index,coin,x0,x1\n0,0,,,1.5,-1.0\n1,1,2.0,False,0.25,3.0\n2,2,0.0,True,-0.125,4.5\n",
           ",0,1,2,3,4\n0,0,,,1.5,-1.0\n1,1,2.0,0.0,0.25,3.0\n2,2,0.0,1.0,-0.125,4.5\n",
           // Other names, another order, and a column more
           ("x[2],x[1],Flip,idx,Iter,note\n-1,1.5,None,None,0,a\n"
            "3,0.25,0,2,1,\n4.5,-0.125,1,0,2,b c\n"),
           "k,index,coin,w1,w2,loss\n0,,,1.5,-1,9\n1,2,0,0.25,3,8\n2,0,1,-0.125,4.5,7\n",
       }) {
    EXPECT_EQ(read_trace(text).result, kTraceResult) << text;
  }
}

TEST(SavedForms, Libsvm) {
  for (const auto& [text, notice] : std::vector<std::pair<std::string, std::string>>{
           {"+1 1:0.5 2:-2 # first\n-1 2:1.25#second\n+1 1:3 2:0.125 \n", ""},
           {"1 qid:3 1:0.5 2:-2\n-1 qid:3 2:1.25\n1 qid:4 1:3 2:0.125\n", "qid"},
           {"1 0:0.5 1:-2\n-1 1:1.25\n1 0:3 1:0.125\n", "features count from 0"},
           {"1 2:-2 1:0.5\n-1 1:0 2:1.25\n1 1:3 2:0.125\n", ""},
           {"Heart data\n" + kCleanLibsvm, "skipped 'Heart data'"},
           {replaced(kCleanLibsvm, " ", "\t"), ""},
           {replaced(kCleanLibsvm, " ", ","), ""},
           {replaced(kCleanLibsvm, " ", ";"), ""},
           {all_quoted(replaced(kCleanLibsvm, " ", ",")), ""},
           {replaced(kCleanLibsvm, ".", ","), "decimal commas"}}) {
    expect_clean_result(read_data(text), kDataResult, {text, {}, notice});
  }
}

TEST(SavedForms, Utf16KeepsCharactersThatStraddleABuffer) {
  const std::u16string name = u"\u03b3\u20ac\U0001F600";
  for (std::size_t padding = 32'758; padding < 32'766; ++padding) {
    const std::u16string text =
        u"\ufeff#" + std::u16string(padding, u' ') + u"\n" + name + u",a\n1,2\n";
    EXPECT_EQ(read_data(utf16(text, false), {.label = "\u03b3\u20ac\U0001F600"}).result,
              "d=1; 1|0:2");
  }
}

TEST(SavedForms, HalfAPairInUtf16CostsOnlyItself) {
  for (const char16_t half : {u'\xd800', u'\xdc00'}) {
    const std::u16string text = u"\ufeff# a" + std::u16string(1, half) + u"\n5,6\n7,8\n";
    EXPECT_EQ(read_data(utf16(text, true)).result, "d=1; 6|0:5; 8|0:7");
  }
  EXPECT_THAT(read_data(utf16(u"\ufeff5,6\n7,8", false) + "9").result,
              testing::HasSubstr("'8\ufffd' is not a number"));
}

TEST(SavedForms, CrLfThatStraddlesABufferIsOneLineEnd) {
  for (std::size_t padding = 65'530; padding < 65'538; ++padding) {
    EXPECT_THAT(read_data("#" + std::string(padding, ' ') + "\r\n1,2\r\n3,x\r\n4,5\r\n").result,
                testing::StartsWith("error: data:3: "));
  }
}

}  // namespace
}  // namespace proxcheck::io_test
