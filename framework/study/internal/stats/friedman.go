package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Ranking compares several treatments over blocks.
type Ranking struct {
	// MeanRanks are 1 for a treatment that has the lowest number in every block.
	MeanRanks []float64
	Best      int
	// Friedman tests whether the treatments differ at all, with the correction for ties.
	Friedman Test
	// AgainstBest tests each treatment against the best, by the difference of their
	// mean ranks. Since the data chose the best, Holm's correction is over all pairs.
	AgainstBest []Test
}

// Rank ranks some treatments within each block, which holds a number for each.
func Rank(treatments int, blocks [][]float64) Ranking {
	r := Ranking{MeanRanks: make([]float64, treatments), AgainstBest: make([]Test, treatments)}
	n, k := float64(len(blocks)), float64(treatments)
	var ties float64
	for _, block := range blocks {
		ranks, tied := Ranks(block)
		floats.Add(r.MeanRanks, ranks)
		ties += tied
	}
	floats.Scale(1/max(1, n), r.MeanRanks)
	r.Best = floats.MinIdx(r.MeanRanks)

	switch {
	case k < 3 || n < FewestUntied:
		r.Friedman.Why = TooFew
	case ties == n*(k*k*k-k):
		r.Friedman.Why = AllTied
	}
	if r.Friedman.Why != "" {
		for i := range r.AgainstBest {
			r.AgainstBest[i] = r.Friedman
		}
		return r
	}

	variance := k * (k + 1) / (12 * n) * (1 - ties/(n*(k*k*k-k))) // half that of a difference of mean ranks
	var pairs []*Test
	for i, rank := range r.MeanRanks {
		r.Friedman.Statistic += (rank - (k+1)/2) * (rank - (k+1)/2) / variance
		for j, other := range r.MeanRanks[:i] {
			test := new(Test)
			if i == r.Best || j == r.Best {
				test = &r.AgainstBest[i+j-r.Best]
			}
			test.Statistic = math.Abs(rank-other) / math.Sqrt(2*variance)
			test.P = 2 * distuv.UnitNormal.CDF(-test.Statistic)
			pairs = append(pairs, test)
		}
	}
	Holm(pairs)
	r.AgainstBest[r.Best].Why = "the best"
	r.Friedman.P = distuv.ChiSquared{K: k - 1}.Survival(r.Friedman.Statistic)
	return r
}

// RankSums returns the sum of each treatment's ranks, and the margin beyond which two sums differ by
// Conover's test. The margin is infinite if Friedman's test finds no difference. There is no correction
// for the number of pairs, and no least number of blocks, so it suits a race and not a verdict.
func RankSums(treatments int, blocks [][]float64) (sums []float64, margin float64) {
	sums = make([]float64, treatments)
	var squares float64
	for _, block := range blocks {
		ranks, _ := Ranks(block)
		floats.Add(sums, ranks)
		squares += floats.Dot(ranks, ranks)
	}
	n, k := float64(len(blocks)), float64(treatments)
	tied := n * k * (k + 1) * (k + 1) / 4 // the squares if all are
	if n < 2 || squares == tied || (distuv.ChiSquared{K: k - 1}).Survival((k-1)*(floats.Dot(sums, sums)-n*tied)/(squares-tied)) >= Level {
		return sums, math.Inf(1)
	}
	freedom := (n - 1) * (k - 1)
	return sums, distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1-Level/2) * math.Sqrt(2*(n*squares-floats.Dot(sums, sums))/freedom)
}
