namespace Retention.Cli.Tests.Analyze;

internal static class Examples
{
    public static string PathOf(string name) => Path.Combine(Checkout.Root, "examples", name);
}
