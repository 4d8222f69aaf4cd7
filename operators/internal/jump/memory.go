package jump

import "math"

// The places in a memory. The rows' weights come after these, and the values last.
const (
	ofViolated = iota
	ofCost
	ofWeight
	headLength
)

// Memory returns the weights and the present values, with which a later search can go on.
func (s *Search) Memory() []float64 {
	memory := make([]float64, headLength, headLength+len(s.rows)+len(s.best))
	memory[ofViolated] = float64(s.bestViolated)
	memory[ofCost] = min(s.objective.toBeat, math.MaxFloat64)
	memory[ofWeight] = s.objective.weight
	for i := range s.rows {
		memory = append(memory, s.rows[i].weight)
	}
	for _, value := range s.at.Values {
		memory = append(memory, float64(value))
	}
	return memory
}

// recall takes up the weights. It also goes back to where the last search was, unless something else has since found a better solution.
func (s *Search) recall(memory []float64) {
	if len(memory) != headLength+len(s.rows)+len(s.best) {
		return
	}
	s.objective.weight = memory[ofWeight]
	for i := range s.rows {
		s.rows[i].weight = memory[headLength+i]
	}
	if float64(s.bestViolated) < memory[ofViolated] || s.objective.toBeat < memory[ofCost] {
		return
	}
	for v, value := range memory[headLength+len(s.rows):] {
		variable := &s.at.Variables[v]
		if value := min(max(0, int64(value)), variable.Upper); value != s.at.Values[v] && !variable.IsHelper() {
			s.at.Set(v, value)
		}
	}
	for _, change := range s.at.Changes {
		s.noteUnsaved(change.Variable)
	}
	s.at.Keep()
}
