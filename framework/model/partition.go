package model

// partition is a union-find structure that also splits each set into two colours.
type partition struct {
	parents []int
	differs []bool // from the parent's colour
}

func newPartition(size int) partition {
	p := partition{parents: make([]int, size), differs: make([]bool, size)}
	for i := range p.parents {
		p.parents[i] = i
	}
	return p
}

// find returns the root of an item's set, and whether their colours differ.
func (p partition) find(i int) (root int, differs bool) {
	if p.parents[i] == i {
		return i, false
	}
	root, differs = p.find(p.parents[i])
	p.parents[i] = root
	p.differs[i] = p.differs[i] != differs
	return root, p.differs[i]
}

// join puts two items into one set, with colours that differ or not. It reports whether that agrees with the earlier joins.
func (p partition) join(i, j int, differ bool) bool {
	first, firstDiffers := p.find(i)
	second, secondDiffers := p.find(j)
	differ = differ != (firstDiffers != secondDiffers)
	if first == second {
		return !differ
	}
	p.parents[second] = first
	p.differs[second] = differ
	return true
}
