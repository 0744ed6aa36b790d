//go:build !purego

#include "textflag.h"

// func dotAVX2(inputs, weights []int32) int32
TEXT ·dotAVX2(SB), NOSPLIT, $0-52
	MOVQ  inputs_base+0(FP), SI
	MOVQ  inputs_len+8(FP), CX
	MOVQ  weights_base+24(FP), DI
	VPXOR Y0, Y0, Y0

next:
	VMOVDQU -32(SI)(CX*4), Y1
	VPMULLD -32(DI)(CX*4), Y1, Y1
	VPADDD  Y1, Y0, Y0
	SUBQ    $8, CX
	JG      next

	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	VZEROUPPER
	MOVL         AX, ret+48(FP)
	RET

// func trainAVX2(weights, inputs []int32, step int32)
TEXT ·trainAVX2(SB), NOSPLIT, $0-52
	MOVQ         weights_base+0(FP), DI
	MOVQ         weights_len+8(FP), CX
	MOVQ         inputs_base+24(FP), SI
	MOVL         step+48(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	MOVL         $0x8000, AX
	VMOVD        AX, X2
	VPBROADCASTD X2, Y2

next:
	VPMULLD -32(SI)(CX*4), Y0, Y1
	VPADDD  Y2, Y1, Y1
	VPSRAD  $16, Y1, Y1
	VPADDD  -32(DI)(CX*4), Y1, Y1
	VMOVDQU Y1, -32(DI)(CX*4)
	SUBQ    $8, CX
	JG      next
	VZEROUPPER
	RET
