"""The model of `with_simpy` in Cimba, which compiles it and runs it on an engine written in C."""

import cimba as cb

from benchmarks.layouts.lines import Plant


class Store(cb.Model):
    units: cb.FractionalContainer


class Crew(cb.Model):
    people: cb.Resource


class Machine(cb.Model):
    cycle: cb.Param[float]
    mttf: cb.Param[float]
    mttr: cb.Param[float]
    warm_up: cb.Param[float]
    inputs: list[cb.Ref[cb.FractionalContainer]]
    outputs: list[cb.Ref[cb.FractionalContainer]]
    crews: list[cb.Ref[cb.Resource]]  # one or none
    made: cb.Output[float]

    @cb.process
    def work(self) -> None:
        life = cb.random.exponential(self.mttf)
        self.made = 0.0
        while True:
            for k in range(len(self.inputs)):
                self.inputs[k].get(1.0)
            left = self.cycle
            while life < left:
                cb.hold(life)
                left -= life
                life = cb.random.exponential(self.mttf)
                for k in range(len(self.crews)):
                    self.crews[k].acquire(1)
                cb.hold(cb.random.exponential(self.mttr))
                for k in range(len(self.crews)):
                    self.crews[k].release(1)
            life -= left
            cb.hold(left)
            for k in range(len(self.outputs)):
                self.outputs[k].put(1.0)
            if cb.now() > self.warm_up:
                self.made += 1.0


class Line(cb.Model):
    stores: list[Store]
    crews: list[Crew]
    machines: list[Machine]


def throughputs(plant: Plant, replications: int, warm_up: float, length: float) -> list[float]:
    """Run the replications on one core. All of a run is Cimba's warm-up, in which it keeps no statistics."""
    line = Line()
    line.stores = [Store() for _ in plant.stores]
    for store, (places, taken) in zip(line.stores, plant.stores, strict=True):
        store.units = cb.FractionalContainer(taken, capacity=places, decimals=0)
    line.crews = [Crew() for _ in plant.crews]
    for crew, people in zip(line.crews, plant.crews, strict=True):
        crew.people = cb.Resource(capacity=people)
    line.machines = [Machine() for _ in plant.cells]
    for machine, cell in zip(line.machines, plant.cells, strict=True):
        machine.cycle = cell.cycle
        machine.mttf = cell.mttf
        machine.mttr = cell.mttr
        machine.warm_up = warm_up
        machine.inputs = [line.stores[store].units for store in cell.inputs]
        machine.outputs = [line.stores[store].units for store in cell.outputs]
        if cell.crew is None:
            machine.crews = []
        else:
            machine.crews = [line.crews[cell.crew].people]
    window = cb.Window(warmup=warm_up + length - 1, duration=1)
    results = cb.Experiment(line, replications=replications, window=window).run(workers=1, on_failure="raise")
    return (results[line.machines[-1]].made.values.ravel() / length).tolist()
