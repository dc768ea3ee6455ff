// Checks of what JavaScript passes to an addon. Each throws a TypeError.
#pragma once
#include <napi.h>

namespace whorl {

inline void require(Napi::Env env, bool holds, const char* message) {
  if (!holds) throw Napi::TypeError::New(env, message);
}

template <class T>
Napi::TypedArrayOf<T> typed_array(Napi::Value value, napi_typedarray_type type, const char* message) {
  require(value.Env(), value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == type, message);
  return value.As<Napi::TypedArrayOf<T>>();
}

inline Napi::Float64Array doubles(Napi::Value value) {
  return typed_array<double>(value, napi_float64_array, "Expected a Float64Array");
}

inline int integer(Napi::Value value, int least, int most, const char* message) {
  const double number = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : least - 1.0;
  require(value.Env(), number >= least && number <= most, message);
  return int(number);
}

}  // namespace whorl
