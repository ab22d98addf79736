//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The probe and sieve loops share their registers:
//	R8, R9, R10	the text, moved on by each of the three offsets
//	AX		the first position of this block
//	DX		the first position of the last block
//	BX		one bit for each position of this block that passes
// The last block overlaps the one before it, so nothing is read past the end.

#define SETUP(offsets) \
	MOVQ offsets+0(DI), R8   \
	MOVQ offsets+8(DI), R9   \
	MOVQ offsets+16(DI), R10 \
	ADDQ SI, R8              \
	ADDQ SI, R9              \
	ADDQ SI, R10             \
	LEAQ -64(CX), DX         \
	XORL AX, AX

// ADVANCE goes back to loop while positions remain, and leaves the result in AX.
// The processor's own prefetcher stops at each page, so it asks for the next
// page: a hint, which cannot fault.
#define ADVANCE \
	PREFETCHT0 4096(SI)(AX*1) \
	ADDQ $64, AX \
	CMPQ AX, DX  \
	JLE  loop    \
	CMPQ AX, CX  \
	JGE  done    \
	MOVQ DX, AX  \
	JMP  loop    \
found:           \
	BSFQ BX, BX  \
	ADDQ BX, AX  \
done:            \
	VZEROUPPER

// JOIN gathers the top bits of two 32-byte halves in BX.
#define JOIN(low, high) \
	VPMOVMSKB low, BX   \
	VPMOVMSKB high, R11 \
	SHLQ      $32, R11  \
	ORQ       R11, BX

// EITHER only tests whether any of those bits is set, which is all that most blocks need.
#define EITHER(low, high) \
	VPOR      low, high, Y8 \
	VPMOVMSKB Y8, BX        \
	TESTL     BX, BX

// SPREAD3 fills a register with each of three bytes of the probe.
#define SPREAD3(field, a, b, c) \
	VPBROADCASTB field+0(DI), a \
	VPBROADCASTB field+1(DI), b \
	VPBROADCASTB field+2(DI), c

#define PROBE32(at, out) \
	VPOR     at(R8)(AX*1), Y3, out \
	VPOR     at(R9)(AX*1), Y4, Y8  \
	VPOR     at(R10)(AX*1), Y5, Y9 \
	VPCMPEQB Y0, out, out          \
	VPCMPEQB Y1, Y8, Y8            \
	VPCMPEQB Y2, Y9, Y9            \
	VPAND    Y8, out, out          \
	VPAND    Y9, out, out

// func probeAVX2(p *Probe, text *byte, count int) int
TEXT ·probeAVX2(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ count+16(FP), CX
	SETUP(Probe_offset)
	SPREAD3(Probe_want, Y0, Y1, Y2)
	SPREAD3(Probe_fold, Y3, Y4, Y5)
	PCALIGN $32

loop:
	PROBE32(0, Y6)
	PROBE32(32, Y7)
	EITHER(Y6, Y7)
	JNZ passed
	ADVANCE
	MOVQ AX, ret+24(FP)
	RET

passed:
	JOIN(Y6, Y7)
	JMP found

#define EXACT32(at, out) \
	VPCMPEQB at(R8)(AX*1), Y0, out \
	VPCMPEQB at(R9)(AX*1), Y1, Y8  \
	VPCMPEQB at(R10)(AX*1), Y2, Y9 \
	VPAND    Y8, out, out          \
	VPAND    Y9, out, out

// func probeExactAVX2(p *Probe, text *byte, count int) int
TEXT ·probeExactAVX2(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ count+16(FP), CX
	SETUP(Probe_offset)
	SPREAD3(Probe_want, Y0, Y1, Y2)

	// Loads bound this loop, and one across two cache lines counts double. So after
	// the first block it steps back to where the first byte's loads are aligned.
	EXACT32(0, Y6)
	EXACT32(32, Y7)
	EITHER(Y6, Y7)
	JNZ  passed
	MOVQ R8, BX
	ANDQ $31, BX
	SUBQ BX, AX
	JMP  advance
	PCALIGN $64

loop:
	EXACT32(0, Y6)
	EXACT32(32, Y7)
	EITHER(Y6, Y7)
	JNZ passed

advance:
	ADVANCE
	MOVQ AX, ret+24(FP)
	RET

passed:
	JOIN(Y6, Y7)
	JMP found

// func probeAVX512(p *Probe, text *byte, count int) int
TEXT ·probeAVX512(SB), NOSPLIT, $0-32
	MOVQ p+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ count+16(FP), CX
	SETUP(Probe_offset)
	SPREAD3(Probe_want, Z0, Z1, Z2)
	SPREAD3(Probe_fold, Z3, Z4, Z5)
	PCALIGN $32

loop:
	VMOVDQU64  (R8)(AX*1), Z6
	VMOVDQU64  (R9)(AX*1), Z7
	VMOVDQU64  (R10)(AX*1), Z8
	VPTERNLOGD $0x56, Z0, Z3, Z6 // (text | fold) ^ want
	VPTERNLOGD $0x56, Z1, Z4, Z7
	VPTERNLOGD $0x56, Z2, Z5, Z8
	VPTERNLOGD $0xfe, Z8, Z7, Z6 // or of all three
	VPTESTNMB  Z6, Z6, K1
	KMOVQ      K1, BX
	TESTQ      BX, BX
	JNZ        found
	ADVANCE
	MOVQ AX, ret+24(FP)
	RET

// LOOKUP leaves in out the buckets of the bytes at from. tmp is scratch, and
// nibble holds 0x0f in every byte.
#define LOOKUP(AND, from, low, high, nibble, tmp, out) \
	VMOVUPS from, out        \
	VPSRLW  $4, out, tmp     \
	AND     nibble, out, out \
	AND     nibble, tmp, tmp \
	VPSHUFB out, low, out    \
	VPSHUFB tmp, high, tmp   \
	AND     tmp, out, out

#define SIEVE32(at, out) \
	LOOKUP(VPAND, at(R8)(AX*1), Y0, Y1, Y6, Y8, out) \
	LOOKUP(VPAND, at(R9)(AX*1), Y2, Y3, Y6, Y8, Y9)  \
	VPAND    Y9, out, out                            \
	LOOKUP(VPAND, at(R10)(AX*1), Y4, Y5, Y6, Y8, Y9) \
	VPAND    Y9, out, out                            \
	VPCMPEQB Y7, out, out

// func sieveAVX2(s *Sieve, text *byte, count int) int
TEXT ·sieveAVX2(SB), NOSPLIT, $0-32
	MOVQ s+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ count+16(FP), CX
	SETUP(Sieve_offset)
	VBROADCASTI128 Sieve_nibbles+0(DI), Y0
	VBROADCASTI128 Sieve_nibbles+16(DI), Y1
	VBROADCASTI128 Sieve_nibbles+32(DI), Y2
	VBROADCASTI128 Sieve_nibbles+48(DI), Y3
	VBROADCASTI128 Sieve_nibbles+64(DI), Y4
	VBROADCASTI128 Sieve_nibbles+80(DI), Y5
	MOVL           $0x0f, BX
	VMOVD          BX, X6
	VPBROADCASTB   X6, Y6
	VPXOR          Y7, Y7, Y7
	PCALIGN        $32

loop:
	SIEVE32(0, Y10)
	SIEVE32(32, Y11)
	JOIN(Y10, Y11)
	XORQ $-1, BX // the bits were of positions in no bucket
	JNZ  found
	ADVANCE
	MOVQ AX, ret+24(FP)
	RET

// func sieveAVX512(s *Sieve, text *byte, count int) int
TEXT ·sieveAVX512(SB), NOSPLIT, $0-32
	MOVQ s+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ count+16(FP), CX
	SETUP(Sieve_offset)
	VBROADCASTI32X4 Sieve_nibbles+0(DI), Z0
	VBROADCASTI32X4 Sieve_nibbles+16(DI), Z1
	VBROADCASTI32X4 Sieve_nibbles+32(DI), Z2
	VBROADCASTI32X4 Sieve_nibbles+48(DI), Z3
	VBROADCASTI32X4 Sieve_nibbles+64(DI), Z4
	VBROADCASTI32X4 Sieve_nibbles+80(DI), Z5
	MOVL            $0x0f, BX
	VPBROADCASTB    BX, Z6
	PCALIGN         $32

loop:
	LOOKUP(VPANDD, (R8)(AX*1), Z0, Z1, Z6, Z8, Z9)
	LOOKUP(VPANDD, (R9)(AX*1), Z2, Z3, Z6, Z8, Z10)
	LOOKUP(VPANDD, (R10)(AX*1), Z4, Z5, Z6, Z8, Z11)
	VPANDD   Z10, Z9, Z9
	VPTESTMB Z11, Z9, K1
	KMOVQ    K1, BX
	TESTQ    BX, BX
	JNZ      found
	ADVANCE
	MOVQ AX, ret+24(FP)
	RET

// func asciiVector(text *byte, count int) int
TEXT ·asciiVector(SB), NOSPLIT, $0-24
	MOVQ text+0(FP), SI
	MOVQ count+8(FP), CX
	ANDQ $-64, CX
	XORL AX, AX

loop:
	VMOVDQU   (SI)(AX*1), Y0
	VPOR      32(SI)(AX*1), Y0, Y0
	VPMOVMSKB Y0, BX
	TESTL     BX, BX
	JNZ       done
	ADDQ      $64, AX
	CMPQ      AX, CX
	JLT       loop

done:
	VZEROUPPER
	MOVQ AX, ret+16(FP)
	RET

// COUNT_BREAKS counts the breaks among 32 positions that start at AX, given their LFs
// in R8 and their CRs in R9. R10 is 1 if a CR came just before. R12 gathers the
// count; R13 and R14 remember the last positions that had any.
#define COUNT_BREAKS \
	LEAQ    (R10)(R9*2), R10 \
	MOVL    R8, BX           \
	ORL     R9, BX           \
	CMOVLNE BX, R13          \
	CMOVQNE AX, R14          \
	ANDQ    R10, R8          \
	XORL    R8, BX           \
	POPCNTL BX, BX           \
	ADDQ    BX, R12          \
	SHRQ    $32, R10

#define BREAKS32(from) \
	VMOVDQU   from, Y2   \
	VPCMPEQB  Y0, Y2, Y3 \
	VPCMPEQB  Y1, Y2, Y2 \
	VPMOVMSKB Y3, R8     \
	VPMOVMSKB Y2, R9

// func breaksVector(text *byte, length int) (count, afterLast int)
TEXT ·breaksVector(SB), NOSPLIT, $0-32
	MOVQ         text+0(FP), SI
	MOVQ         length+8(FP), DX
	SUBQ         $32, DX
	MOVL         $0x0a, BX
	VMOVD        BX, X0
	VPBROADCASTB X0, Y0
	MOVL         $0x0d, BX
	VMOVD        BX, X1
	VPBROADCASTB X1, Y1
	XORL         AX, AX
	XORL         R10, R10
	XORL         R12, R12
	XORL         R13, R13
	XORL         R14, R14
	PCALIGN      $32

loop:
	BREAKS32((SI)(AX*1))
	COUNT_BREAKS
	ADDQ $32, AX
	CMPQ AX, DX
	JLE  loop

	// The last 32 bytes, less those already counted.
	BREAKS32((SI)(DX*1))
	MOVQ AX, CX
	SUBQ DX, CX
	SHRQ CX, R8
	SHRQ CX, R9
	COUNT_BREAKS
	BSRL R13, R13
	JZ   done
	LEAQ 1(R14)(R13*1), R14

done:
	VZEROUPPER
	MOVQ R12, count+16(FP)
	MOVQ R14, afterLast+24(FP)
	RET

// MARKSETUP leaves in X1 the bit of a row for each high half of a byte, and in X2 a
// byte with 0x0f. DX holds the set's invert.
#define MARKSETUP \
	MOVQ  Set_invert(DI), DX      \
	MOVQ  $0x8040201008040201, BX \
	VMOVQ BX, X1                  \
	MOVL  $0x0f, BX               \
	VMOVD BX, X2                  \
	XORL  AX, AX

// ROW leaves in row the rows of the bytes at from, and in bit their bits. A shuffle
// ignores bits 4 to 6 of an index, so the low halves need no mask.
#define ROW(AND, from, rows, bits, nibble, row, bit) \
	VMOVUPS from, row        \
	VPSRLW  $4, row, bit     \
	AND     nibble, bit, bit \
	VPSHUFB row, rows, row   \
	VPSHUFB bit, bits, bit

#define OUTSIDE32(at, out) \
	ROW(VPAND, at(SI), Y0, Y1, Y2, out, Y4) \
	VPAND    Y4, out, out                   \
	VPCMPEQB Y3, out, out

// func markAVX2(s *Set, bitmap *uint64, text *byte, blocks int)
TEXT ·markAVX2(SB), NOSPLIT, $0-32
	MOVQ s+0(FP), DI
	MOVQ bitmap+8(FP), R8
	MOVQ text+16(FP), SI
	MOVQ blocks+24(FP), CX
	MARKSETUP
	NOTQ           DX // the loop finds the bytes that are not in the rows
	VBROADCASTI128 Set_rows(DI), Y0
	VINSERTI128    $1, X1, Y1, Y1
	VPBROADCASTB   X2, Y2
	VPXOR          Y3, Y3, Y3
	PCALIGN        $32

loop:
	OUTSIDE32(0, Y5)
	OUTSIDE32(32, Y6)
	JOIN(Y5, Y6)
	XORQ DX, BX
	MOVQ BX, (R8)(AX*8)
	ADDQ $64, SI
	INCQ AX
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET

// func markAVX512(s *Set, bitmap *uint64, text *byte, blocks int)
TEXT ·markAVX512(SB), NOSPLIT, $0-32
	MOVQ s+0(FP), DI
	MOVQ bitmap+8(FP), R8
	MOVQ text+16(FP), SI
	MOVQ blocks+24(FP), CX
	MARKSETUP
	VBROADCASTI32X4 Set_rows(DI), Z0
	VSHUFI32X4      $0, Z1, Z1, Z1
	VPBROADCASTB    X2, Z2
	PCALIGN         $32

loop:
	ROW(VPANDD, (SI), Z0, Z1, Z2, Z3, Z4)
	VPTESTMB Z3, Z4, K1
	KMOVQ    K1, BX
	XORQ     DX, BX
	MOVQ     BX, (R8)(AX*8)
	ADDQ     $64, SI
	INCQ     AX
	CMPQ     AX, CX
	JLT      loop
	VZEROUPPER
	RET
