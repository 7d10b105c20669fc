namespace Retention.Benchmarks;

/// <summary>Prints a ratio beside its bar, and tells whether it is met.</summary>
internal static class Bars
{
    public static bool AtLeast(string what, double ratio, double bar) =>
        Judge(what, ratio, $"at least {bar}", ratio >= bar);

    public static bool AtMost(string what, double ratio, double bar) =>
        Judge(what, ratio, $"at most {bar}", ratio <= bar);

    private static bool Judge(string what, double ratio, string bar, bool isMet)
    {
        Console.WriteLine($"{what, -62}{ratio, 6:0.00}  {bar, -12} {(isMet ? "met" : "MISSED")}");
        return isMet;
    }
}
