package relax

import "math"

// reprice updates every multiplier from the present vectors, and adds a share of it to its mean.
func (r *Relaxation) reprice(share float32) {
	x := r.tieProducts
	products(x, r.vectors, r.tiePairs)
	copy(r.tieWeights, r.tieBases)
	for i := range r.triangles {
		t := &r.triangles[i]
		t.update(t.slack(x), t.stiffness, share)
		t.charge(r.tieWeights, t.price)
	}
	for i := range r.limits {
		l := &r.limits[i]
		l.update(float32(l.slack(x)), l.stiffness, share)
		l.charge(r.tieWeights, l.price)
	}
	r.spreadTies()
}

// chargeMeans gives the weights the mean prices.
func (r *Relaxation) chargeMeans() {
	copy(r.tieWeights, r.tieBases)
	for i := range r.triangles {
		r.triangles[i].charge(r.tieWeights, r.triangles[i].mean)
	}
	for i := range r.limits {
		r.limits[i].charge(r.tieWeights, r.limits[i].mean)
	}
	r.spreadTies()
}

func (t *triangle) charge(weights []float32, price float32) {
	weights[t.ties[0]] -= t.signs[0] * price
	weights[t.ties[1]] -= t.signs[1] * price
	weights[t.ties[2]] -= t.signs[2] * price
}

func (l *limit) charge(weights []float32, price float32) {
	for i, tie := range l.ties {
		weights[tie] -= float32(l.coefficients[i]) * price
	}
}

func (l *links) spreadTies() {
	for i, places := range l.tiePlaces {
		l.weights[places[0]], l.weights[places[1]] = l.tieWeights[i], l.tieWeights[i]
	}
}

func (r *Relaxation) forgetMeans() {
	for i := range r.triangles {
		r.triangles[i].mean = 0
	}
	for i := range r.limits {
		r.limits[i].mean = 0
	}
}

// balance sets how hard each triangle pushes. A vertex gets inertia from the inequalities that act on it, or they would throw it to and fro.
func (r *Relaxation) balance() {
	loads := make([]float32, len(r.vectors))
	for i := range r.triangles {
		for _, v := range r.triangles[i].vertices {
			loads[v]++
		}
	}
	for v, load := range loads {
		loads[v] = 5 * r.sizes[v] / (load + 16) // the triangles at a vertex share what it can bear
	}
	for i := range r.triangles {
		t := &r.triangles[i]
		t.stiffness = min(loads[t.vertices[0]], loads[t.vertices[1]], loads[t.vertices[2]])
		for _, v := range t.vertices {
			r.inertia[v] += 0.14 * t.stiffness
		}
	}
	for _, l := range r.limits {
		for j, v := range l.vertices {
			r.inertia[v] += float32(math.Abs(l.coefficients[j])) * l.stiffness
		}
	}
	if len(r.limits) > 0 {
		r.inertia[len(r.inertia)-1] = 1e12 // all limits are about this vector, and turning the others does as much
	}
}
