// Class hierarchy analysis (Dean, Grove and Chambers, "Optimization of Object-Oriented Programs Using Static Class
// Hierarchy Analysis"). A receiver is of its static class or of one below it, the class's cone, so the hierarchy
// alone lists the methods that a call can reach. The paper sees the whole program; here a class that another file
// defines, or may extend, makes the answer unknown.
import { addTo, entryFor } from "../../core/maps.ts";
import { reachableFrom } from "../../graph/graph.ts";
import { type ClassNode, methodName } from "../../ir/module.ts";

export interface Implementation {
  readonly receiver: ClassNode;
  /** The function that runs for an object of just that class. Null if it is in another file. */
  readonly target: string | null;
}

export class ClassHierarchy {
  private readonly byName: ReadonlyMap<string, ClassNode>;
  private readonly subclasses = new Map<string | null, ClassNode[]>();
  private readonly cones = new Map<string, readonly Implementation[]>();

  constructor(readonly classes: readonly ClassNode[]) {
    this.byName = new Map(classes.map((node) => [node.name, node]));
    for (const node of classes) addTo(this.subclasses, node.superclass, node);
  }

  /** One for each class of the cone, its top first. */
  implementationsBelow(className: string, method: string): readonly Implementation[] {
    return entryFor(this.cones, methodName(className, method), () => {
      const top = this.byName.get(className);
      const cone = reachableFrom(top ? [top] : [], ({ name }) => this.subclasses.get(name) ?? []);
      return Array.from(cone, (receiver) => this.implementationIn(receiver, method));
    });
  }

  implementationIn(receiver: ClassNode, method: string): Implementation {
    let owner: ClassNode | undefined = receiver;
    while (owner && owner.kind !== "foreign" && !owner.methods.includes(method))
      owner = this.byName.get(owner.superclass ?? "");
    return { receiver, target: owner && owner.kind !== "foreign" ? methodName(owner.name, method) : null };
  }
}
