; @report runs a function on every combination of two of @floats and one of @trips, and prints a hash of what it did.

@floats = constant [10 x float] [float 0.0, float -0.0, float 1.0, float -1.5, float 0x3FB99999A0000000, float 7.0,
  float 0x47E0000000000000, float 0x36A0000000000000, float 0xFFF0000000000000, float 0x7FF8000000000000]
@trips = constant [8 x i32] [i32 -1, i32 0, i32 1, i32 2, i32 5, i32 7, i32 14, i32 301]
@format = constant [6 x i8] c"%llx\0A\00"
@memory = global <8 x float> zeroinitializer, align 64
@hash = global i64 0
@fuel = global i32 0
@escape = global [128 x i64] zeroinitializer, align 16

declare i32 @printf(ptr, ...)
declare i32 @_setjmp(ptr) returns_twice
declare void @_longjmp(ptr, i32)

define void @report(ptr %function) {
entry:
  store i64 1, ptr @hash
  %jumped = call i32 @_setjmp(ptr @escape)
  switch i32 %jumped, label %done [ i32 0, label %run ]
run:
  %case = phi i32 [ 0, %entry ], [ %next, %run ]
  %tens = udiv i32 %case, 10
  %hundreds = udiv i32 %case, 100
  %x = call float @float(i32 %case)
  %y = call float @float(i32 %tens)
  %trip = getelementptr i32, ptr @trips, i32 %hundreds
  %n = load i32, ptr %trip
  store i32 100000, ptr @fuel
  store <8 x float> <float 2.0, float -0.0, float 0.25, float -3.0, float 9.0, float 1.0, float 0.0, float 5.5>, ptr @memory
  %result = call float %function(float %x, float %y, i32 %n, ptr @memory, ptr @observe)
  call void @observe(float %result)
  %next = add i32 %case, 1
  switch i32 %next, label %run [ i32 800, label %done ]
done:
  %hash = load i64, ptr @hash
  call i32 (ptr, ...) @printf(ptr @format, i64 %hash)
  ret void
}

define float @float(i32 %digits) {
  %index = urem i32 %digits, 10
  %at = getelementptr float, ptr @floats, i32 %index
  %value = load float, ptr %at
  ret float %value
}

; Mixes a value and the array into the hash. All NaNs count as one.
define void @observe(float %value) {
  %array = load <8 x float>, ptr @memory
  %long = shufflevector <8 x float> %array, <8 x float> poison, <9 x i32> <i32 0, i32 1, i32 2, i32 3, i32 4, i32 5, i32 6, i32 7, i32 0>
  %all = insertelement <9 x float> %long, float %value, i32 8
  %is_nan = fcmp uno <9 x float> %all, %all
  %bits = bitcast <9 x float> %all to <9 x i32>
  %plain = select <9 x i1> %is_nan, <9 x i32> splat (i32 -1), <9 x i32> %bits
  %wide = zext <9 x i32> %plain to <9 x i64>
  %weighted = mul <9 x i64> %wide, <i64 3, i64 59, i64 331, i64 1009, i64 7919, i64 65537, i64 524287, i64 6700417, i64 2147483647>
  %sum = call i64 @llvm.vector.reduce.add(<9 x i64> %weighted)
  %old = load i64, ptr @hash
  %turned = call i64 @llvm.fshl(i64 %old, i64 %old, i64 29)
  %mixed = add i64 %turned, %sum
  %new = mul i64 %mixed, 6364136223846793005
  store i64 %new, ptr @hash
  ret void
}

define void @tick() {
  %fuel = load i32, ptr @fuel
  %left = sub i32 %fuel, 1
  store i32 %left, ptr @fuel
  switch i32 %left, label %on [ i32 0, label %out ]
out:
  call void @_longjmp(ptr @escape, i32 1)
  unreachable
on:
  ret void
}

define ptr @wrap(ptr %pointer) {
  %address = ptrtoint ptr %pointer to i64
  %offset = and i64 %address, 28
  %inside = getelementptr i8, ptr @memory, i64 %offset
  ret ptr %inside
}

; What each flag allows: any value in place of poison, and the other zero.
define float @nnan(float %value) {
  %is_nan = fcmp uno float %value, 0.0
  %result = select i1 %is_nan, float 42.0, float %value
  ret float %result
}

define float @ninf(float %value) {
  %is_infinite = call i1 @llvm.is.fpclass(float %value, i32 516)
  %result = select i1 %is_infinite, float 42.0, float %value
  ret float %result
}

define float @nsz(float %value) {
  %is_zero = fcmp oeq float %value, 0.0
  %other = fneg float %value
  %result = select i1 %is_zero, float %other, float %value
  ret float %result
}
