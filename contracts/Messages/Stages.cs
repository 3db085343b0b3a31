namespace CwPipeline.Messages;

/// <summary>Starts a run, by asking for its stored input files to be read and validated.</summary>
/// <param name="SchemeFilesId">The stored tables of fees, bonuses and charges. An empty set of files means the market fee.</param>
public sealed record IngestScenario(RunRequest Request, string ScenarioFilesId, string SchemeFilesId) : IStageMessage;

/// <summary>The input is valid, and is stored as a scenario and a scheme. The network is built next.</summary>
public sealed record ScenarioIngested(RunRequest Request, string ScenarioId, string SchemeId) : IStageMessage;

/// <summary>The roads and the time-space network are stored. Planning or fee design comes next.</summary>
public sealed record NetworkBuilt(RunRequest Request, string ScenarioId, string SchemeId, string RoadsId, string NetworkId) : IStageMessage;

/// <summary>The input of a tariff is valid, and is stored as a scenario for each day. Their networks are built next.</summary>
public sealed record PeriodIngested(RunRequest Request, IReadOnlyList<IngestedDay> Days, string SchemeId) : IStageMessage;

/// <summary>One day of a <see cref="PeriodIngested"/>.</summary>
public sealed record IngestedDay(string ScenarioId);

/// <summary>Each day's roads and network are stored. The tariff is designed next.</summary>
public sealed record PeriodBuilt(RunRequest Request, IReadOnlyList<BuiltDay> Days, string SchemeId) : IStageMessage;

/// <summary>One day of a <see cref="PeriodBuilt"/>.</summary>
public sealed record BuiltDay(string ScenarioId, string RoadsId, string NetworkId);

/// <summary>The tariff is stored. It is checked and its output files are written next.</summary>
public sealed record TariffDesigned(RunRequest Request, string TariffId) : IStageMessage;

/// <summary>A nightly fee design failed or ran out of time. The orders are planned under the scheme in force instead.</summary>
public sealed record DesignAbandoned(RunRequest Request, string Reason) : IStageMessage;

/// <summary>The run's decision is stored. It is checked and its output files are written next.</summary>
public sealed record DecisionMade(RunRequest Request, string DecisionId) : IStageMessage;
