package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/cutwork-dev/cutwork/operators/internal/asm/spec"
)

func advance(set instructionSet) {
	TEXT("advance"+set.name, NOSPLIT, spec.AdvanceSignature)
	positions, speeds, pulls, fields := pointer("positions"), pointer("speeds"), pointer("pulls"), pointer("fields")
	shift := set.broadcast(Load(Param("shift"), GP32()))
	coupling := set.broadcast(Load(Param("coupling"), GP32()))
	clampField := set.clamper(Load(Param("limit"), GP32()))
	atWall := GP32()
	MOVL(U32(spec.Wall), atWall)
	clampPosition := set.clamper(atWall)
	zero := set.zeros(1)[0]

	set.returnBits(func(offset int) GPVirtual {
		force := set.load(fields.Offset(offset))
		pull := set.vector()
		position := set.load(positions.Offset(offset))
		speed := set.load(speeds.Offset(offset))
		VPSRAVD(shift, force, force)
		clampField(force, force)
		VPMULLD(coupling, force, force)
		VPMULLD(pulls.Offset(offset), position, pull)
		VPADDD(pull, force, force)
		VPSRAD(Imm(spec.PullBits), force, force)
		VPSUBD(force, speed, speed)

		free, next := set.vector(), set.vector()
		VPADDD(speed, position, free)
		clampPosition(free, next)
		set.keepWhereEqual(free, next, speed)
		set.move(next, positions.Offset(offset))
		set.move(speed, speeds.Offset(offset))
		set.xor(next, position, position)
		return set.greater(zero, position)
	})
}
