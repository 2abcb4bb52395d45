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
