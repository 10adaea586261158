#include "binding/areas.h"
#include "binding/define.h"
#include "binding/typed_arrays.h"
#include "core/csv/block.h"
#include "core/csv/levels.h"
#include "core/csv/sample.h"

namespace eigenstat::binding {

using namespace core;
using namespace core::csv;

namespace {

/// Maps a column's pages in bulk. Reading the output argument does all the work.
void prepareColumn(VectorView) {}

}  // namespace

template <>
struct Converter<Syntax> : ReadMembers<Syntax, Index, Index, bool, Index, bool> {};
template <>
struct Converter<Rules> : ReadMembers<Rules, bool, Index, Index> {};
template <>
struct Converter<Marks> : ReadMembers<Marks, Index, Index> {};
template <>
struct Converter<WordRoom> : ReadMembers<WordRoom, IndexView, IndexView, IndexView, Span<std::uint8_t>> {};

template <>
struct Converter<Block> {
  static Napi::Value write(Napi::Env env, const Block& block) {
    Napi::Object object = Napi::Object::New(env);
    object.Set("rows", block.rows);
    object.Set("bytes", block.bytes);
    object.Set("lines", block.lines);
    object.Set("fault", Index{block.fault});
    object.Set("faultLine", block.faultLine);
    object.Set("faultCells", block.faultCells);
    object.Set("unnamedLine", block.unnamedLine);
    object.Set("unnamedColumn", block.unnamedColumn);
    object.Set("spellings", toTypedArray<std::int32_t>(env, block.spellings));
    object.Set("firstWords", toTypedArray<std::int32_t>(env, block.firstWords));
    object.Set("wordBytes", block.wordBytes);
    return object;
  }
};

template <>
struct Converter<Sample> {
  static Napi::Value write(Napi::Env env, const Sample& sample) {
    Napi::Object object = Napi::Object::New(env);
    object.Set("rows", toTypedArray<std::int32_t>(env, sample.rows));
    object.Set("ends", toTypedArray<std::int32_t>(env, sample.ends));
    object.Set("kinds", toTypedArray<std::uint8_t>(env, sample.kinds));
    object.Set("text", toTypedArray<std::uint8_t>(env, sample.text));
    object.Set("fault", Index{sample.fault});
    object.Set("faultLine", sample.faultLine);
    return object;
  }
};

void defineCsv(Napi::Object exports) {
  defineKernel<prepareColumn>(exports, "prepareCsvColumn");
  defineKernel<countLines>(exports, "countCsvLines");
  defineKernel<splitRows>(exports, "splitCsvRows");
  defineKernel<readBlock>(exports, "readCsvBlock");
  defineKernel<sortLevels>(exports, "sortCsvLevels");
}

}  // namespace eigenstat::binding
