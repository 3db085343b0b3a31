namespace CwPipeline.Core.Solver.Model;

/// <summary>One truck's day, from its depot and back.</summary>
internal sealed record Tour(int Fleet, Arc[] Arcs);

/// <summary>A leg driven at one time.</summary>
internal readonly record struct Arc(int Leg, int Departure);
