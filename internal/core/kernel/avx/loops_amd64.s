//go:build !purego

#include "textflag.h"

// Each function is the twin of the one in package kernel that has its name.
// The result is the last operand, and VSUBPD b, a, c sets c = a − b.

// EACH sets the CX numbers at DI, and returns. STEP leaves those from index AX on
// in Y0, and reads its vectors with the instruction that it is given: four numbers
// at a time, and then each of the last few alone, copied to every lane.
#define EACH(STEP) \
	XORQ    AX, AX         \
	MOVQ    CX, BX         \
	ANDQ    $-4, BX        \
	JZ      rest           \
	PCALIGN $32            \
fours:                         \
	STEP(VMOVUPD)          \
	VMOVUPD Y0, (DI)(AX*8) \
	ADDQ    $4, AX         \
	CMPQ    AX, BX         \
	JLT     fours          \
	JMP     rest           \
ones:                          \
	STEP(VBROADCASTSD)     \
	VMOVSD  X0, (DI)(AX*8) \
	INCQ    AX             \
rest:                          \
	CMPQ    AX, CX         \
	JLT     ones           \
	VZEROUPPER             \
	RET

// In these steps x, y and w are at SI, DX and R8, and a and b are in Y4 and Y5.

#define SCALE(LOAD) \
	LOAD   (SI)(AX*8), Y0 \
	VMULPD Y4, Y0, Y0

#define COMBINE(LOAD) \
	SCALE(LOAD)           \
	LOAD   (DX)(AX*8), Y1 \
	VMULPD Y5, Y1, Y1     \
	VADDPD Y1, Y0, Y0

#define MULTIPLY(LOAD) \
	LOAD   (SI)(AX*8), Y0 \
	LOAD   (DX)(AX*8), Y1 \
	VMULPD Y1, Y0, Y0     \
	VMULPD Y4, Y0, Y0

#define MULTIPLY_ADD(LOAD) \
	MULTIPLY(LOAD)        \
	LOAD   (R8)(AX*8), Y1 \
	VMULPD Y5, Y1, Y1     \
	VADDPD Y1, Y0, Y0

#define DIVIDE(LOAD) \
	LOAD   (SI)(AX*8), Y0 \
	LOAD   (DX)(AX*8), Y1 \
	VDIVPD Y1, Y0, Y0

// Where a comparison fails, as with NaN, these two give their first operand here.
#define LARGER(LOAD) \
	LOAD   (SI)(AX*8), Y0 \
	LOAD   (DX)(AX*8), Y1 \
	VMAXPD Y0, Y1, Y0

#define SMALLER(LOAD) \
	LOAD   (SI)(AX*8), Y0 \
	LOAD   (DX)(AX*8), Y1 \
	VMINPD Y0, Y1, Y0

#define ONE_IF_BELOW(LOAD) \
	LOAD   (SI)(AX*8), Y0 \
	LOAD   (DX)(AX*8), Y1 \
	VCMPPD $1, Y1, Y0, Y0 \
	VANDPD Y4, Y0, Y0

TEXT ·scale(SB), NOSPLIT, $0-56
	MOVQ         z_base+0(FP), DI
	MOVQ         z_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD a+48(FP), Y4
	EACH(SCALE)

TEXT ·combine(SB), NOSPLIT, $0-88
	MOVQ         z_base+0(FP), DI
	MOVQ         z_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), DX
	VBROADCASTSD a+72(FP), Y4
	VBROADCASTSD b+80(FP), Y5
	EACH(COMBINE)

TEXT ·multiply(SB), NOSPLIT, $0-80
	MOVQ         z_base+0(FP), DI
	MOVQ         z_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), DX
	VBROADCASTSD a+72(FP), Y4
	EACH(MULTIPLY)

TEXT ·multiplyAdd(SB), NOSPLIT, $0-112
	MOVQ         z_base+0(FP), DI
	MOVQ         z_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         y_base+48(FP), DX
	MOVQ         w_base+72(FP), R8
	VBROADCASTSD a+96(FP), Y4
	VBROADCASTSD b+104(FP), Y5
	EACH(MULTIPLY_ADD)

TEXT ·divide(SB), NOSPLIT, $0-72
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	EACH(DIVIDE)

TEXT ·larger(SB), NOSPLIT, $0-72
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	EACH(LARGER)

TEXT ·smaller(SB), NOSPLIT, $0-72
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	EACH(SMALLER)

TEXT ·below(SB), NOSPLIT, $0-72
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	VBROADCASTSD ·whole+8(SB), Y4
	EACH(ONE_IF_BELOW)

// ADD_EIGHT adds the eight numbers at DX, times the lanes of low and high, to the
// sums in Y0 and Y1, and moves DX on. Y0 is the plain loop's s0 and s1; Y1, s2 and s3.
#define ADD_EIGHT(low, high) \
	VMULPD (DX), low, Y4    \
	VMULPD 32(DX), high, Y5 \
	VADDPD Y4, Y0, Y0       \
	VADDPD Y5, Y1, Y1       \
	ADDQ   $64, DX

TEXT ·block(SB), NOSPLIT, $0-56
	MOVQ    z+0(FP), DI
	MOVQ    x_base+8(FP), SI
	MOVQ    x_len+16(FP), CX
	MOVQ    columns_base+32(FP), DX
	VXORPD  Y0, Y0, Y0
	VXORPD  Y1, Y1, Y1
	TESTQ   CX, CX
	JZ      done
	PCALIGN $64

column:
	VBROADCASTSD (SI), Y2
	ADD_EIGHT(Y2, Y2)
	ADDQ         $8, SI
	DECQ         CX
	JNZ          column

done:
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VZEROUPPER
	RET

TEXT ·blockOfPairs(SB), NOSPLIT, $0-80
	MOVQ    z_base+0(FP), DI
	MOVQ    x+24(FP), AX
	MOVQ    y_base+32(FP), SI
	MOVQ    y_len+40(FP), CX
	MOVQ    total_base+56(FP), DX
	VMOVUPD (AX), Y2
	VMOVUPD 32(AX), Y3
	TESTQ   CX, CX
	JZ      done

column:
	VBROADCASTSD (SI), Y4
	VMULPD       Y4, Y2, Y0
	VMULPD       Y4, Y3, Y1
	VADDPD       (DX), Y0, Y0
	VADDPD       32(DX), Y1, Y1
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	ADDQ         $8, SI
	ADDQ         $64, DX
	ADDQ         $64, DI
	DECQ         CX
	JNZ          column

done:
	VZEROUPPER
	RET

TEXT ·dot(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

eights:
	CMPQ    CX, $8
	JLT     split
	VMOVUPD (SI), Y2
	VMOVUPD 32(SI), Y3
	ADD_EIGHT(Y2, Y3)
	ADDQ    $64, SI
	SUBQ    $8, CX
	JMP     eights

split:
	VEXTRACTF128 $1, Y0, X2 // s1
	VEXTRACTF128 $1, Y1, X3 // s3

twos:
	CMPQ    CX, $2
	JLT     sum
	VMOVUPD (SI), X4
	VMULPD  (DX), X4, X4
	VADDPD  X4, X3, X3
	ADDQ    $16, SI
	ADDQ    $16, DX
	SUBQ    $2, CX
	JMP     twos

sum:
	VADDPD    X2, X0, X0
	VADDPD    X3, X1, X1
	VADDPD    X1, X0, X0
	VUNPCKHPD X0, X0, X1
	VADDSD    X1, X0, X0
	TESTQ     CX, CX
	JZ        done
	VMOVSD    (SI), X4
	VMULSD    (DX), X4, X4
	VADDSD    X4, X0, X0

done:
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

// The special functions follow kernel/special.go, and use its names. Their
// constants are in constants_amd64.go.

#define WHOLE(n) ·whole+8*n

// WITH sets z = x OP k, for a constant k, which it leaves in Y14.
#define WITH(OP, k, x, z) \
	VBROADCASTSD k(SB), Y14 \
	OP           Y14, x, z

// HORNER sets z = z·x + k.
#define HORNER(k, x, z) \
	VMULPD x, z, z \
	WITH(VADDPD, k, z, z)

// CUBIC sets z to the polynomial in x that has the four terms at k, highest first.
#define CUBIC(k, x, z) \
	VBROADCASTSD k(SB), z \
	HORNER(k+8, x, z)     \
	HORNER(k+16, x, z)    \
	HORNER(k+24, x, z)

// COMPARE fills each lane of Y13 in which x stands in the relation to k.
#define COMPARE(relation, k, x) \
	VBROADCASTSD k(SB), Y14 \
	VCMPPD       relation, Y14, x, Y13

#define BELOW $1
#define NOT_AT_MOST $6
#define AT_LEAST $13

// REPLACE sets z = k in the lanes that COMPARE chose.
#define REPLACE(k, z) \
	VBROADCASTSD k(SB), Y14 \
	VBLENDVPD    Y13, Y14, z, z

// LOG sets y = ln x, in another register than x. It uses Y8 to Y14.
#define LOG(x, y) \
	WITH(VPADDQ, ·rootHalfToOne, x, Y9)  /* bits */ \
	VPSRLQ $52, Y9, Y8                   \
	WITH(VPOR, ·twoToThe52, Y8, Y8)      \
	WITH(VSUBPD, ·exponentBias, Y8, Y8)  /* k */ \
	WITH(VPAND, ·fractionBits, Y9, Y9)   \
	WITH(VPADDQ, ·rootHalf, Y9, Y9)      \
	WITH(VSUBPD, WHOLE(1), Y9, Y9)       /* f */ \
	WITH(VADDPD, WHOLE(2), Y9, Y10)      \
	VDIVPD Y10, Y9, Y10                  /* s */ \
	VMULPD Y10, Y10, Y11                 /* s2 */ \
	VMULPD Y11, Y11, Y12                 /* s4 */ \
	CUBIC(·logOdd, Y12, Y13)             \
	HORNER(·logOdd+32, Y12, Y13)         /* odd */ \
	CUBIC(·logEven, Y12, y)              /* even */ \
	VMULPD Y11, y, y                     \
	VADDPD Y13, y, y                     \
	VMULPD Y11, y, y                     \
	VSUBPD Y9, y, y                      /* rest */ \
	VMULPD Y10, y, y                     \
	WITH(VMULPD, ·ln2Low, Y8, Y10)       \
	VADDPD Y10, y, y                     \
	VADDPD Y9, y, y                      \
	WITH(VMULPD, ·ln2High, Y8, Y10)      \
	VADDPD Y10, y, y                     \
	COMPARE(BELOW, ·smallestNormal, x)   \
	REPLACE(·minusInfinity, y)           \
	COMPARE(BELOW, WHOLE(0), x)          \
	REPLACE(·notANumber, y)              \
	COMPARE(NOT_AT_MOST, ·largest, x)    \
	VBLENDVPD Y13, x, y, y

// FACTORS sets Y2 = p, Y3 = p·(p + 6) and Y4 = (p + 10)·(p + 12), for x in Y1.
#define FACTORS \
	WITH(VADDPD, WHOLE(7), Y1, Y2)  \
	VMULPD Y1, Y2, Y2               \
	WITH(VADDPD, WHOLE(6), Y2, Y3)  \
	VMULPD Y2, Y3, Y3               \
	WITH(VADDPD, WHOLE(10), Y2, Y4) \
	WITH(VADDPD, WHOLE(12), Y2, Y5) \
	VMULPD Y5, Y4, Y4

// STIRLING turns x in Y1 into y, and sets the steps in Y3 to none where x needs
// no raising. It sets Y2 = r, Y4 to the series of the seven terms, and Y0 = ln y.
#define STIRLING(none, terms) \
	COMPARE(AT_LEAST, WHOLE(8), Y1) \
	VADDPD       Y14, Y1, Y2        \
	VBLENDVPD    Y13, Y1, Y2, Y1    \
	REPLACE(none, Y3)               \
	LOG(Y1, Y0)                     \
	VMULPD       Y1, Y1, Y2         \
	VBROADCASTSD WHOLE(1)(SB), Y4   \
	VDIVPD       Y2, Y4, Y2         \
	CUBIC(terms, Y2, Y4)            \
	HORNER(terms+32, Y2, Y4)        \
	HORNER(terms+40, Y2, Y4)        \
	HORNER(terms+48, Y2, Y4)

// TWO_LINES sets z = r2·(r·k₀ + k₁) + (r·k₂ + k₃), for r in Y1 and r2 in Y2.
#define TWO_LINES(k, z) \
	WITH(VMULPD, k, Y1, z)     \
	WITH(VADDPD, k+8, z, z)    \
	VMULPD Y2, z, z            \
	WITH(VMULPD, k+16, Y1, Y7) \
	WITH(VADDPD, k+24, Y7, Y7) \
	VADDPD Y7, z, z

#define EXPONENTIAL(LOAD) \
	LOAD   (SI)(AX*8), Y1           \
	VBROADCASTSD ·expRange(SB), Y14 \
	VMAXPD Y1, Y14, Y1              \
	VBROADCASTSD ·expRange+8(SB), Y14 \
	VMINPD Y1, Y14, Y1              \
	WITH(VMULPD, ·log2E, Y1, Y8)    \
	WITH(VADDPD, ·magic, Y8, Y8)    /* biased */ \
	VSUBPD Y14, Y8, Y9              /* k */ \
	WITH(VMULPD, ·ln2High, Y9, Y10) \
	VSUBPD Y10, Y1, Y1              \
	WITH(VMULPD, ·ln2Low, Y9, Y10)  \
	VSUBPD Y10, Y1, Y1              /* r */ \
	VMULPD Y1, Y1, Y2               /* r2 */ \
	VMULPD Y2, Y2, Y3               /* r4 */ \
	TWO_LINES(·expTerms, Y0)        /* high */ \
	TWO_LINES(·expTerms+32, Y4)     /* middle */ \
	TWO_LINES(·expTerms+64, Y5)     /* low */ \
	VMULPD Y3, Y0, Y0               \
	VADDPD Y4, Y0, Y0               \
	VMULPD Y3, Y0, Y0               \
	VADDPD Y5, Y0, Y0               \
	VMULPD Y2, Y0, Y0               \
	VADDPD Y1, Y0, Y0               \
	WITH(VADDPD, WHOLE(1), Y0, Y0)  /* series */ \
	VPSLLQ $52, Y8, Y8              \
	VMULPD Y8, Y0, Y0

#define LOGARITHM(LOAD) \
	LOAD (SI)(AX*8), Y1 \
	LOG(Y1, Y0)

#define LN_GAMMA(LOAD) \
	LOAD         (SI)(AX*8), Y1       \
	FACTORS                           \
	VMULPD       Y4, Y3, Y3           /* steps */ \
	STIRLING(WHOLE(1), ·lnGammaTerms) \
	LOG(Y3, Y6)                       \
	WITH(VSUBPD, ·half, Y1, Y5)       \
	VMULPD       Y5, Y0, Y0           \
	VBROADCASTSD ·lnRoot2Pi(SB), Y5   \
	VSUBPD       Y1, Y5, Y5           \
	VADDPD       Y5, Y0, Y0           /* (y − 0.5)·ln y + (ln √2π − y) */ \
	VMULPD       Y1, Y2, Y2           \
	VMULPD       Y2, Y4, Y4           \
	VSUBPD       Y6, Y4, Y4           /* series·(r·y) − ln steps */ \
	VADDPD       Y4, Y0, Y0

#define DIGAMMA(LOAD) \
	LOAD         (SI)(AX*8), Y1       \
	FACTORS                           \
	WITH(VADDPD, WHOLE(3), Y2, Y5)    \
	VDIVPD       Y3, Y5, Y3           \
	WITH(VADDPD, WHOLE(11), Y2, Y5)   \
	VDIVPD       Y4, Y5, Y4           \
	VADDPD       Y4, Y3, Y3           \
	VBROADCASTSD WHOLE(4)(SB), Y5     \
	HORNER(WHOLE(14), Y1, Y5)         \
	VMULPD       Y5, Y3, Y3           /* steps */ \
	STIRLING(WHOLE(0), ·digammaTerms) \
	VBROADCASTSD ·half(SB), Y5        \
	VDIVPD       Y1, Y5, Y5           \
	VSUBPD       Y5, Y0, Y0           /* ln y − 0.5/y */ \
	VMULPD       Y2, Y4, Y4           \
	VADDPD       Y4, Y0, Y0           \
	VSUBPD       Y3, Y0, Y0

TEXT ·exponentials(SB), NOSPLIT, $0-48
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	EACH(EXPONENTIAL)

TEXT ·logarithms(SB), NOSPLIT, $0-48
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	EACH(LOGARITHM)

TEXT ·lnGammas(SB), NOSPLIT, $0-48
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	EACH(LN_GAMMA)

TEXT ·digammas(SB), NOSPLIT, $0-48
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	EACH(DIGAMMA)
