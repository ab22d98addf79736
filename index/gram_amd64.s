//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// For VPSHUFB: lane i gets bytes i, i+1 and i+2.
DATA heads<>+0(SB)/8, $0x8003020180020100
DATA heads<>+8(SB)/8, $0x8005040380040302
DATA heads<>+16(SB)/8, $0x8007060580060504
DATA heads<>+24(SB)/8, $0x8009080780080706
GLOBL heads<>(SB), RODATA|NOPTR, $32

// SPREAD copies a value to all eight lanes of y, by way of its lower half x.
#define SPREAD(value, x, y) \
	MOVL         value, AX \
	VMOVD        AX, x     \
	VPBROADCASTD x, y

// FINISH turns products into bit numbers, and leaves them on the stack.
#define FINISH(y, at) \
	VPSRLD  $const_hashShift, y, y \
	VPAND   Y7, y, y               \
	VMOVDQU y, at(SP)

// MARK2 and MARK8 set the bytes of seen for the bit numbers on the stack.
#define MARK2(at) \
	MOVL at(SP), AX     \
	MOVL (at+4)(SP), BX \
	MOVB $1, (DI)(AX*1) \
	MOVB $1, (DI)(BX*1)

#define MARK8(at) MARK2(at); MARK2(at+8); MARK2(at+16); MARK2(at+24)

// func markGramsAVX2(seen *[maxBits]byte, recoded *byte, count int, mask uint32)
TEXT ·markGramsAVX2(SB), NOSPLIT, $128-28
	MOVQ    seen+0(FP), DI
	MOVQ    recoded+8(FP), SI
	MOVQ    count+16(FP), CX
	VMOVDQU heads<>(SB), Y0
	SPREAD($0x030303, X1, Y1)
	VPADDB  Y0, Y1, Y1 // the three bytes after those
	SPREAD($0x202020, X2, Y2)
	SPREAD($0x808080, X3, Y3)
	SPREAD($const_shortMultiplier, X4, Y4)
	SPREAD($const_headMultiplier, X5, Y5)
	SPREAD($const_tailMultiplier, X6, Y6)
	SPREAD($const_wordMultiplier, X13, Y13)
	SPREAD($0x404040, X14, Y14)
	MOVL    mask+24(FP), BX
	SPREAD(BX, X7, Y7)
	VPXOR   Y8, Y8, Y8

loop:
	VBROADCASTI128 (SI), Y9
	VPSHUFB        Y1, Y9, Y10
	VPSHUFB        Y0, Y9, Y9
	VPMULLD        Y4, Y9, Y11
	FINISH(Y11, 0)  // casedGram
	VPOR           Y2, Y9, Y9
	VPOR           Y2, Y10, Y10
	VPMULLD        Y4, Y9, Y11
	FINISH(Y11, 32) // shortGram
	VPOR           Y9, Y10, Y12
	VPAND          Y3, Y12, Y12
	VPCMPEQD       Y8, Y12, Y12
	VPAND          Y9, Y10, Y15
	VPAND          Y14, Y15, Y15
	VPCMPEQD       Y14, Y15, Y15
	VPMULLD        Y5, Y9, Y9
	VPMULLD        Y6, Y10, Y10
	VPADDD         Y9, Y10, Y11
	VPAND          Y12, Y11, Y11
	VPMULLD        Y13, Y11, Y12
	VPAND          Y15, Y12, Y12
	FINISH(Y11, 64) // longGrams
	FINISH(Y12, 96)
	MARK8(0)
	MARK8(32)
	MARK8(64)
	MARK8(96)
	ADDQ           $8, SI
	SUBQ           $8, CX
	JGT            loop
	VZEROUPPER
	RET
