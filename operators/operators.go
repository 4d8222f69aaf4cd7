// Package operators gathers the built-in operators. Each role has a package
// below this one, and each operator a file there.
package operators

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/crossover"
	"github.com/cutwork-dev/cutwork/operators/initializer"
	"github.com/cutwork-dev/cutwork/operators/internal/lanes"
	"github.com/cutwork-dev/cutwork/operators/localsearch"
	"github.com/cutwork-dev/cutwork/operators/mutation"
	"github.com/cutwork-dev/cutwork/operators/replacement"
	"github.com/cutwork-dev/cutwork/operators/selection"
)

// Kernels returns the names of the vector kernels that this CPU can run, the
// fastest first. They all give the same results.
func Kernels() []string { return lanes.Supported() }

// Registry returns a new registry of the built-in operators, on the fastest
// kernel. The caller may add its own.
func Registry() *operator.Registry {
	registry, err := RegistryOn(Kernels()[0])
	if err != nil {
		panic(err) // a fault in a built-in definition, which any test would meet
	}
	return registry
}

// RegistryOn is [Registry] on one of [Kernels].
func RegistryOn(kernel string) (*operator.Registry, error) {
	searches, err := localsearch.All(kernel)
	if err != nil {
		return nil, err
	}
	mutations, err := mutation.OnKernel(kernel)
	if err != nil {
		return nil, err
	}
	var registry operator.Registry
	all := slices.Concat(initializer.All(), selection.All(), crossover.All(), mutation.All(), mutations, searches, replacement.All())
	if err := registry.Register(all...); err != nil {
		return nil, err
	}
	return &registry, nil
}
