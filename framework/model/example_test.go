package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/operators"
)

func Example() {
	m := &model.Model{Sense: maxcut.Maximize}
	tent, tins := m.Binary("tent"), m.Integer("tins", 0, 4)
	m.Objective.Terms = []model.Term{tent.Times(maxcut.Int(10)), tins.Times(maxcut.Int(4))}
	m.Require("weight", []model.Term{tent.Times(maxcut.Int(4)), tins.Times(maxcut.Int(2))}, model.AtMost, maxcut.Int(10))
	compiled, err := m.Compile(model.Options{})
	if err != nil {
		log.Fatal(err)
	}

	plan, err := pipeline.Loader{Operators: operators.Registry(), Builtins: configs.Pipelines()}.Load("default", "stop.generations=5")
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Solve(context.Background(), compiled.Problem, plan, engine.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	answer := compiled.Decode(result.Best.Sides())
	fmt.Println(answer.Objective, answer.Values, answer.Feasible())
	// Output: 22 [1 3] true
}
