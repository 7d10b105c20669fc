using System.Globalization;
using System.Numerics;
using Microsoft.Extensions.Configuration;
using Retention.Science;

namespace Retention.Hosting;

/// <summary>Numbers in the RETENTION_ variables. An empty variable is one that is not set.</summary>
public static class Variables
{
    /// <param name="name">Without RETENTION_.</param>
    /// <exception cref="InputException">It is no number within the limits.</exception>
    public static T? Number<T>(this IConfiguration configuration, string name, T least, T most)
        where T : struct, INumber<T> =>
        configuration[name] switch
        {
            null or "" => null,
            var text
                when T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    && number >= least
                    && number <= most => number,
            var text => throw new InputException(
                $"RETENTION_{name} must be a {(least is int ? "whole " : "")}number from {least} to {most}, "
                    + $"not '{text}'."
            ),
        };

    /// <summary>The time between two sweeps, from a variable in seconds.</summary>
    public static TimeSpan Period(this IConfiguration configuration, string name, double usualSeconds) =>
        TimeSpan.FromSeconds(configuration.Number(name, 0.1, 86_400) ?? usualSeconds);
}
