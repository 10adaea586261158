#pragma once

#include <napi.h>

namespace eigenstat::binding {

void defineCsv(Napi::Object exports);
void defineArray(Napi::Object exports);
void defineComplex(Napi::Object exports);
void defineDense(Napi::Object exports);
void defineDistributions(Napi::Object exports);
void defineExpressions(Napi::Object exports);
void defineGenetics(Napi::Object exports);
void defineGeometry(Napi::Object exports);
void defineTensor(Napi::Object exports);
void defineTruncated(Napi::Object exports);
void defineLikelihood(Napi::Object exports);
void defineMixed(Napi::Object exports);
void defineGeneralizedMixed(Napi::Object exports);
void defineModels(Napi::Object exports);
void defineMultivariate(Napi::Object exports);
void defineDesign(Napi::Object exports);
void defineEffects(Napi::Object exports);
void definePenalized(Napi::Object exports);
void defineSamples(Napi::Object exports);
void defineSparse(Napi::Object exports);
void defineSparseSolvers(Napi::Object exports);
void defineSpectral(Napi::Object exports);
void defineStats(Napi::Object exports);
void defineSurvival(Napi::Object exports);
void defineCox(Napi::Object exports);

}  // namespace eigenstat::binding
