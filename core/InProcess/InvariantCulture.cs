using System.Globalization;

namespace CwPipeline.Core.InProcess;

/// <summary>Keeps the calling program's culture out of numbers, dates and sort orders, so that results equal those of <c>cw</c>.</summary>
internal static class InvariantCulture
{
    /// <summary>The culture also flows into every task that the work starts.</summary>
    public static T Run<T>(Func<T> work) => Run(CultureInfo.InvariantCulture, work);

    /// <summary>Wraps one of the caller's callbacks, so that it runs in the culture that is current now.</summary>
    public static Func<T, Task> InCallersCulture<T>(Action<T> callback)
    {
        var callers = CultureInfo.CurrentCulture;
        return value => Run(callers, () =>
        {
            callback(value);
            return Task.CompletedTask;
        });
    }

    private static T Run<T>(CultureInfo culture, Func<T> work)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            return work();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
