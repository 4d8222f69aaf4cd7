package sdk

import (
	"context"
	"errors"
	"slices"

	"github.com/hashicorp/go-hclog"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/plugins/internal/pluginv1"
	"github.com/cutwork-dev/cutwork/plugins/internal/wire"
)

// job is one call to an operator.
type job struct {
	request  *pluginv1.RunRequest
	instance *operator.Instance
	call     *operator.Call
}

func (s *server) run(ctx context.Context, request *pluginv1.RunRequest, log hclog.Logger) (*pluginv1.Output, error) {
	g := s.graph.Load()
	if g == nil {
		return nil, errors.New("no graph has been loaded")
	}
	instance, err := s.configure(request.GetOperator(), request.GetParams())
	if err != nil {
		return nil, err
	}
	if instance.Learns() && !request.GetKeepsMemory() {
		return nil, errors.New("this operator needs a memory, which this version of cutwork does not keep; upgrade cutwork")
	}
	memory, err := wire.DecodeMemory(request.GetMemory())
	if err != nil {
		return nil, err
	}
	j := job{request: request, instance: instance, call: &operator.Call{
		Graph: g, Seeds: request.GetSeeds(), Threads: int(request.GetThreads()), Log: log, Memory: memory,
		Epoch: int(request.GetEpoch()), Generation: int(request.GetGeneration()), EpochLength: int(request.GetEpochLength()),
	}}
	output := &pluginv1.Output{}
	switch role := instance.Definition().Role(); {
	case request.GetOutcome() != nil:
		output.Memory, err = j.learn(ctx)
	case role == operator.RoleSelection:
		output.Parents, err = j.selectParents(ctx)
	case role == operator.RoleReplacement:
		output.Survivors, err = j.replace(ctx)
	default:
		output.Solutions, err = j.vary(ctx)
	}
	output.Counters = j.call.Counters()
	return output, err
}

func (j job) decode(first, second []*pluginv1.Solution) (_, _ []*maxcut.Solution, _ error) {
	both, err := wire.Decode(j.call.Graph, slices.Concat(first, second))
	return both[:len(first):len(first)], both[len(first):], err
}

func (j job) vary(ctx context.Context) ([]*pluginv1.Solution, error) {
	definition, varied := j.instance.Definition(), slices.Clone(j.request.GetSolutions())
	spans := definition.Split(len(varied), j.call.Threads)
	if definition.Parallel {
		spans = definition.Split(len(varied), 1)
	}
	// In process, a local search finds its gains ready. Computed one solution at a
	// time, they would cost more than a cheap search does.
	const mostGains = 1 << 22 // since the operator might not need them
	prepareGains := definition.Role() == operator.RoleLocalSearch && len(varied)*j.call.Graph.NumVertices() <= mostGains

	return varied, wire.InPieces(ctx, j.call, spans, func(ctx context.Context, piece *operator.Call, span operator.Span) error {
		batch, mates, err := j.decode(wire.Within(varied, span), wire.Within(j.request.GetOthers(), span))
		if err != nil {
			return err
		}
		if prepareGains {
			maxcut.ComputeAllGains(batch)
		}
		err = j.instance.Vary(ctx, piece, batch, mates)
		copy(varied[span.From:], wire.EncodeSolutions(batch)) // if cancelled, its best so far
		return err
	})
}

func (j job) selectParents(ctx context.Context) ([]*pluginv1.Parents, error) {
	population, _, err := j.decode(j.request.GetSolutions(), nil)
	if err != nil {
		return nil, err
	}
	pairs, err := j.instance.Select(ctx, j.call, population)
	encoded := make([]*pluginv1.Parents, len(pairs))
	for i, pair := range pairs {
		encoded[i] = &pluginv1.Parents{First: uint32(pair.First), Second: uint32(pair.Second)}
	}
	return encoded, err
}

func (j job) replace(ctx context.Context) ([]*pluginv1.Survivor, error) {
	population, offspring, err := j.decode(j.request.GetSolutions(), j.request.GetOthers())
	if err != nil {
		return nil, err
	}
	survivors, err := j.instance.Replace(ctx, j.call, population, offspring, int(j.request.GetSize()))
	return wire.EncodeAmong(slices.Concat(population, offspring), survivors), err
}

func (j job) learn(ctx context.Context) ([]byte, error) {
	population, before, err := j.decode(j.request.GetSolutions(), j.request.GetOutcome().GetBefore())
	if err != nil {
		return nil, err
	}
	after, err := wire.DecodeAmong(j.call.Graph, population, j.request.GetOutcome().GetAfter())
	if err != nil {
		return nil, err
	}
	memory, err := j.instance.Learn(ctx, j.call, operator.Outcome{Population: population, Before: before, After: after})
	return wire.EncodeMemory(memory), err
}
