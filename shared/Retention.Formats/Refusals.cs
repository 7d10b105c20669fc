using Retention.Science;

namespace Retention.Formats;

/// <summary>Makes a refusal name its place in a file that has parts.</summary>
internal static class Refusals
{
    /// <summary>
    /// Reads one part, such as a member or a stream, and puts that part's name before the place of a refusal.
    /// </summary>
    public static T Within<T>(string part, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException refusal)
        {
            throw new InputException(refusal.Cause, place: refusal.Place is null ? part : $"{part}, {refusal.Place}");
        }
    }
}
