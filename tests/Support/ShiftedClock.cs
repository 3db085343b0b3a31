namespace CwPipeline.Tests.Support;

/// <summary>A clock that runs at the real speed from a time that the test sets, so that leases and timers still work.</summary>
internal sealed class ShiftedClock : TimeProvider
{
    private long offsetTicks;

    public ShiftedClock(string time) => Set(time);

    /// <param name="time">A local time in Shanghai, such as 2026-03-09 12:00.</param>
    public void Set(string time) => Volatile.Write(ref offsetTicks, (DateTimeOffset.Parse($"{time} +08:00", null) - System.GetUtcNow()).Ticks);

    public override DateTimeOffset GetUtcNow() => System.GetUtcNow().AddTicks(Volatile.Read(ref offsetTicks));
}
