package host

import (
	"context"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/plugins/internal/pluginv1"
	"github.com/cutwork-dev/cutwork/plugins/internal/wire"
)

// remote plays any role by calling a plugin.
type remote struct {
	plugin *Plugin
	name   string
	params map[string]*pluginv1.Value
	split  func(items, pieces int) []operator.Span
}

type solutions = []*maxcut.Solution

func (r remote) request(call *operator.Call, batch, others solutions, size int) *pluginv1.RunRequest {
	return &pluginv1.RunRequest{
		Operator: r.name, Params: r.params, Seeds: call.Seeds,
		Solutions: wire.EncodeSolutions(batch), Others: wire.EncodeSolutions(others), Size: uint64(size), Threads: uint32(call.Threads),
		Epoch: uint64(call.Epoch), Generation: uint64(call.Generation), EpochLength: uint64(call.EpochLength),
		KeepsMemory: true, Memory: wire.EncodeMemory(call.Memory),
	}
}

func (r remote) send(ctx context.Context, call *operator.Call, request *pluginv1.RunRequest) (output *pluginv1.Output, err error) {
	err = r.plugin.pool.use(ctx, call.Graph, func(p *process) (err error) {
		output, err = p.run(ctx, request, call.Log)
		return err
	})
	for name, n := range output.GetCounters() {
		call.Count(name, int(n))
	}
	return output, err
}

func (r remote) Initialize(ctx context.Context, call *operator.Call, batch solutions) error {
	return r.Cross(ctx, call, batch, nil)
}

func (r remote) Mutate(ctx context.Context, call *operator.Call, batch solutions) error {
	return r.Cross(ctx, call, batch, nil)
}

func (r remote) Improve(ctx context.Context, call *operator.Call, batch solutions) error {
	return r.Cross(ctx, call, batch, nil)
}

func (r remote) Cross(ctx context.Context, call *operator.Call, batch, mates solutions) error {
	if r.plugin.pool.concurrent {
		return r.vary(ctx, call, batch, mates)
	}
	return wire.InPieces(ctx, call, r.split(len(batch), call.Threads), func(ctx context.Context, piece *operator.Call, span operator.Span) error {
		return r.vary(ctx, piece, wire.Within(batch, span), wire.Within(mates, span))
	})
}

func (r remote) vary(ctx context.Context, call *operator.Call, batch, mates solutions) error {
	output, err := r.send(ctx, call, r.request(call, batch, mates, 0))
	if err != nil {
		return err
	}
	return wire.DecodeInto(batch, output.GetSolutions())
}

func (r remote) Select(ctx context.Context, call *operator.Call, population solutions) ([]operator.Parents, error) {
	output, err := r.send(ctx, call, r.request(call, population, nil, 0))
	var pairs []operator.Parents
	for _, pair := range output.GetParents() {
		pairs = append(pairs, operator.Parents{First: int(pair.GetFirst()), Second: int(pair.GetSecond())})
	}
	return pairs, err
}

func (r remote) Replace(ctx context.Context, call *operator.Call, population, offspring solutions, size int) (solutions, error) {
	output, err := r.send(ctx, call, r.request(call, population, offspring, size))
	if err != nil {
		return nil, err
	}
	return wire.DecodeAmong(call.Graph, slices.Concat(population, offspring), output.GetSurvivors())
}

// learningRemote is a remote with a memory.
type learningRemote struct{ remote }

func (r learningRemote) Learn(ctx context.Context, call *operator.Call, outcome operator.Outcome) ([]float64, error) {
	request := r.request(call, outcome.Population, nil, 0)
	request.Outcome = &pluginv1.Outcome{Before: wire.EncodeSolutions(outcome.Before), After: wire.EncodeAmong(outcome.Population, outcome.After)}
	output, err := r.send(ctx, call, request)
	if err != nil {
		return nil, err
	}
	return wire.DecodeMemory(output.GetMemory())
}
