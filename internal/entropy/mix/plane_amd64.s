//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// These are the twins of the portable loops in plane.go.

// A row has 1<<ROW_SHIFT bytes, in four vectors.
#define ROW_SHIFT 7

// func forwardAVX2(p *plane) int32
TEXT ·forwardAVX2(SB), NOSPLIT, $0-12
	MOVQ  p+0(FP), DI
	MOVQ  plane_rows(DI), SI
	MOVQ  plane_count(DI), CX
	MOVQ  plane_picks(DI), R12
	MOVQ  plane_inputs(DI), R13
	XORQ  BX, BX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3

next:
	MOVBQZX (R12)(BX*1), AX
	SHLQ    $ROW_SHIFT, AX
	ADDQ    SI, AX
	VPADDD  (AX), Y0, Y0
	VPADDD  32(AX), Y1, Y1
	VPADDD  64(AX), Y2, Y2
	VPADDD  96(AX), Y3, Y3
	ADDQ    $(const_rowsPerPick<<ROW_SHIFT), SI
	INCQ    BX
	CMPQ    BX, CX
	JL      next

	// The weights times the inputs.
	VPSRAD  $14, Y0, Y0
	VPSRAD  $14, Y1, Y1
	VPMULLD (R13), Y0, Y0
	VPMULLD 32(R13), Y1, Y1
	VPADDD  Y1, Y0, Y0

	// The hidden units that are above zero: the first eight count for a 1, and the others against.
	VPXOR   Y4, Y4, Y4
	VPMAXSD Y4, Y2, Y2
	VPMAXSD Y4, Y3, Y3
	VMOVDQU Y2, plane_hidden(DI)
	VMOVDQU Y3, plane_hidden+32(DI)
	VPSUBD  Y3, Y2, Y2
	VPSRAD  $6, Y2, Y2
	VPADDD  Y2, Y0, Y0

	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	VZEROUPPER
	MOVL         AX, ret+8(FP)
	RET

// func backwardAVX2(p *plane, miss int32, size uint32)
TEXT ·backwardAVX2(SB), NOSPLIT, $0-16
	MOVQ p+0(FP), DI
	MOVL miss+8(FP), R8
	MOVL size+12(FP), R9
	MOVQ plane_rows(DI), SI
	MOVQ plane_errors(DI), DX
	MOVQ plane_count(DI), CX
	MOVQ plane_picks(DI), R12
	MOVQ plane_inputs(DI), R13
	XORQ BX, BX

	// Y0 to Y3 are the gradient.
	VMOVDQU      (R13), Y0
	VMOVDQU      32(R13), Y1
	VPSRAD       $2, Y0, Y0
	VPSRAD       $2, Y1, Y1
	MOVL         $const_hiddenGain, AX
	VMOVD        AX, X5
	VPBROADCASTD X5, Y5
	VPXOR        Y4, Y4, Y4
	VPSIGND      plane_hidden(DI), Y5, Y2
	VPSUBD       Y5, Y4, Y5
	VPSIGND      plane_hidden+32(DI), Y5, Y3

next:
	MOVBQZX (R12)(BX*1), AX

	// The row's errors, which stop growing at 1<<31, choose its rate.
	MOVL    (DX)(AX*4), R10
	LEAL    (R10)(R9*1), R11
	TESTL   R10, R10
	CMOVLMI R10, R11
	MOVL    R11, (DX)(AX*4)
	BSRL    R11, R11
	MOVL    plane_rates(DI)(R11*4), R11
	IMULL   R8, R11
	ADDL    $(1<<11), R11
	SARL    $12, R11

	VMOVD        R11, X4
	VPBROADCASTD X4, Y4
	SHLQ         $ROW_SHIFT, AX
	ADDQ         SI, AX
	VPMULLD      Y4, Y0, Y5
	VPMULLD      Y4, Y1, Y6
	VPMULLD      Y4, Y2, Y7
	VPMULLD      Y4, Y3, Y8
	VPADDD       (AX), Y5, Y5
	VPADDD       32(AX), Y6, Y6
	VPADDD       64(AX), Y7, Y7
	VPADDD       96(AX), Y8, Y8
	VMOVDQU      Y5, (AX)
	VMOVDQU      Y6, 32(AX)
	VMOVDQU      Y7, 64(AX)
	VMOVDQU      Y8, 96(AX)
	ADDQ         $(const_rowsPerPick<<ROW_SHIFT), SI
	ADDQ         $(const_rowsPerPick*4), DX
	INCQ         BX
	CMPQ         BX, CX
	JL           next
	VZEROUPPER
	RET
