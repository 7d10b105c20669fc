namespace Retention.Science.Identification;

/// <summary>
/// The nearest compounds to one peak, each once. It reads an entry only when that has kept its place, since most lose
/// it again.
/// </summary>
internal sealed class NearestCandidates(double mostDistance)
{
    private const int MaxCandidates = 5;

    private readonly List<(Reference Reference, string Library, double Distance)> places = new(MaxCandidates + 1);

    /// <summary>The distance beyond which nothing more can enter.</summary>
    public double Limit => places.Count < MaxCandidates ? mostDistance : Math.Abs(places[^1].Distance);

    public void Offer(Reference reference, string library, double distance)
    {
        var size = Math.Abs(distance);
        if (!(size <= Limit))
            return;
        var place = 0;
        for (var i = places.Count - 1; i >= 0; i--)
        {
            var isAhead = Math.Abs(places[i].Distance) <= size;
            if (places[i].Reference.IsSameCompound(reference))
            {
                if (isAhead)
                    return;
                places.RemoveAt(i);
            }
            place += isAhead ? 1 : 0;
        }
        places.Insert(place, (reference, library, distance));
        if (places.Count > MaxCandidates)
            places.RemoveAt(MaxCandidates);
    }

    /// <summary>Gives the candidates, nearest first, and empties the list for the next peak.</summary>
    public List<Candidate> Take()
    {
        var candidates = places.ConvertAll(one => new Candidate(
            one.Reference.Entry.Name,
            one.Library,
            one.Reference.Value,
            one.Distance,
            one.Reference.Entry.Cas,
            one.Reference.IsOtherTemperature
        )
        {
            EquivalentPhase = one.Reference.EquivalentPhase,
        });
        places.Clear();
        return candidates;
    }
}
