package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func (s bytes) leader() {
	keeps := s.narrowRule()
	spin := YMM()
	Label("vertex")
	VMOVDQU(s.row(s.own), spin)
	loss, first := s.leaderLoss(spin)
	s.updateFollowers(first, s.flipAndReport(spin, keeps(loss)))
}

func (s bytes) leadingHub() {
	Label("vertex")
	runs := s.read(0)
	start := GP64()
	spin := YMM()
	fields := vectors(4, YMM, zeroYMM)
	MOVQ(s.program, start)
	s.skip(1)
	VMOVDQU(s.row(s.own), spin)

	Label("run")
	loss, _ := s.leaderLoss(spin)
	VPSIGNB(spin, loss, loss)
	for i, quarter := range quarters(loss) {
		VPSUBD(quarter, fields[i], fields[i])
	}
	DECQ(runs)
	JNZ(LabelRef("run"))
	flipped := s.flipAndReport(spin, s.keeps(fields))

	MOVQ(start, s.program)
	runs = s.read(0)
	s.skip(1)
	Label("run_again")
	others := s.read(0)
	ADDL(s.word(1), others.As32())
	LEAQ(Mem{Base: s.program, Index: others, Scale: 4, Disp: 8}, s.program)
	s.updateFollowers(s.skipFollowers(), flipped)
	DECQ(runs)
	JNZ(LabelRef("run_again"))
}

// skipFollowers moves past the last part of a leader's program, and returns minus the number of its followers.
func (s bytes) skipFollowers() (first GPVirtual) {
	first = s.read(0)
	LEAQ(Mem{Base: s.program, Index: first, Scale: 8, Disp: 8}, s.program)
	NEGQ(first)
	return first
}

// eachFollower emits a loop over the followers that skipFollowers has passed. The body gets twice the weight.
func (s bytes) eachFollower(label string, first GPVirtual, body func(field Mem, twice VecVirtual)) {
	next, row, twice := GP64(), GP64(), YMM()
	MOVQ(first, next)
	TESTQ(next, next)
	JZ(LabelRef(label + "_done"))
	Label(label)
	MOVL(Mem{Base: s.program, Index: next, Scale: 8}, row.As32())
	VPBROADCASTD(Mem{Base: s.program, Index: next, Scale: 8, Disp: 4}, twice)
	body(s.row(row), twice)
	INCQ(next)
	JNZ(LabelRef(label))
	Label(label + "_done")
}

func (s bytes) leaderLoss(spin VecVirtual) (loss VecVirtual, first GPVirtual) {
	loss = s.narrowLoss(spin)
	lost := YMM()
	zero := newZeroYMM()
	VPBROADCASTD(s.word(1), lost)
	first = s.skipFollowers()
	s.eachFollower("weigh", first, func(field Mem, twice VecVirtual) {
		along, size := YMM(), YMM()
		VPABSB(twice, size)
		VPSIGNB(spin, twice, twice)
		VMOVDQU(field, along)
		VPSIGNB(twice, along, along)
		VPMAXSB(zero, along, along)
		VPMINSB(size, along, along)
		VPADDB(along, lost, lost)
	})
	VPADDB(lost, loss, loss)
	return loss, first
}

// flipAndReport flips the lanes that are clear in keep. It returns their old spins, with 0 in the other lanes.
func (s bytes) flipAndReport(spin, keep VecVirtual) VecVirtual {
	VPANDN(spin, keep, keep)
	VPSUBB(keep, spin, spin)
	VPSUBB(keep, spin, spin)
	VMOVDQU(spin, s.row(s.own))
	return keep
}

// updateFollowers updates the followers' fields, given the result of flipAndReport.
func (s bytes) updateFollowers(first GPVirtual, flipped VecVirtual) {
	s.eachFollower("lead", first, func(field Mem, twice VecVirtual) {
		now := YMM()
		VPSIGNB(flipped, twice, twice)
		VMOVDQU(field, now)
		VPSUBB(twice, now, now)
		VMOVDQU(now, field)
	})
}
