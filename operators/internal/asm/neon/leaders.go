package main

import "github.com/cutwork-dev/cutwork/operators/internal/asm/heat"

func (s sweep) leader() {
	temperatures := load(4, s.heat, heat.Narrow)
	label("vertex")
	row := s.ownRow()
	spins := load(2, row, 0)
	losses := s.narrowLosses(spins)
	followers := compute("MOVD %v", s.program)
	s.weighFollowers(losses, spins)
	flipped := flipAndReport(row, spins, s.acceptNarrow(losses, temperatures))
	emit("MOVD %v, %v", followers, s.program)
	s.updateFollowers(flipped)
}

func (s sweep) leadingHub() {
	label("vertex")
	start := compute("MOVD %v", s.program)
	row := s.ownRow()
	spins := load(2, row, 0)
	losses := filled(8, 0)
	repeat("run", s.read(), func() {
		ofRun := s.narrowLosses(spins)
		s.weighFollowers(ofRun, spins)
		for i, loss := range widenBytes(32, ofRun) {
			add.of(32).update(losses[i], loss)
		}
	})
	flipped := flipAndReport(row, spins, s.acceptWide(losses))

	emit("MOVD %v, %v", start, s.program)
	repeat("run_again", s.read(), func() {
		positives, negatives := s.readPair()
		emit("ADD %v<<2, %v", compute("ADD %v, %v", positives, negatives), s.program)
		s.updateFollowers(flipped)
	})
}

// eachFollower emits a loop over the followers in a leader's program. It first calls begin with
// their negated strength. The body gets twice the weight.
func (s sweep) eachFollower(name string, begin func(scalar), body func(at scalar, fields []vector, twice vector)) {
	scope(func() {
		count, strength := s.readPair()
		begin(strength)
		emit("CBZ %v, %s_done", count, name)
		repeat(name, count, func() {
			at := s.read()
			body(at, s.row(at), broadcastNext(32, s.program))
		})
		label(name + "_done")
	})
}

func (s sweep) weighFollowers(losses, spins []vector) {
	var zero vector
	s.eachFollower("weigh", func(strength scalar) {
		zero = filled(1, 0)[0]
		all := broadcast(32, strength)
		add.of(8).update(losses[0], all)
		add.of(8).update(losses[1], all)
	}, func(_ scalar, fields []vector, twice vector) {
		// The field along the spin is clamped between 0 and twice the weight, whichever sign that has.
		low, high := smin.of(8).on(twice, zero), smax.of(8).on(twice, zero)
		for i, field := range fields {
			mul.of(8).update(field, spins[i])
			smax.of(8).update(field, low)
			smin.of(8).update(field, high)
			add.of(8).update(losses[i], abs.of(8).update(field))
		}
	})
}

// flipAndReport flips the lanes of a mask. It returns their old spins, with 0 in the other lanes.
func flipAndReport(row scalar, spins, mask []vector) []vector {
	for i, spin := range spins {
		flipped := and.update(mask[i], spin)
		sub.of(8).update(spin, flipped)
		sub.of(8).update(spin, flipped)
	}
	store(spins, row, 0)
	return mask
}

// updateFollowers updates the followers' fields, given the result of flipAndReport.
func (s sweep) updateFollowers(flipped []vector) {
	s.eachFollower("lead", func(scalar) {}, func(at scalar, fields []vector, twice vector) {
		for i, field := range fields {
			mls.of(8).into(field, flipped[i], twice)
		}
		store(fields, at, 0)
	})
}
