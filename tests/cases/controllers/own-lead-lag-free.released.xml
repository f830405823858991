<?xml version="1.0" encoding="UTF-8"?>
<additional>
    <tlLogic id="J" type="NEMA" programID="lwre" offset="73">
        <param key="barrier2Phases" value="1,6"/>
        <param key="minRecall" value="2,6"/>
        <phase duration="99" state="rrrrrrrrrrrG" minDur="5" maxDur="10" vehext="2" yellow="4" red="2" name="1"/>
        <phase duration="99" state="rrrGGgrrrrrr" minDur="32" maxDur="36" vehext="2" yellow="4" red="2" name="2"/>
        <phase duration="99" state="rrrrrGrrrrrr" minDur="32" maxDur="36" vehext="2" yellow="4" red="2" name="5"/>
        <phase duration="99" state="rrrrrrrrrGGg" minDur="5" maxDur="10" vehext="2" yellow="4" red="2" name="6"/>
        <phase duration="99" state="rrrrrrrrGrrr" minDur="5" maxDur="16" vehext="2" yellow="4" red="2" name="3"/>
        <phase duration="99" state="GGgrrrrrrrrr" minDur="5" maxDur="19" vehext="2" yellow="4" red="2" name="4"/>
        <phase duration="99" state="rrGrrrrrrrrr" minDur="5" maxDur="16" vehext="2" yellow="4" red="2" name="7"/>
        <phase duration="99" state="rrrrrrGGgrrr" minDur="5" maxDur="19" vehext="2" yellow="4" red="2" name="8"/>
        <param key="coordinate-mode" value="true"/>
        <param key="total-cycle-length" value="105"/>
        <param key="ring1" value="1,2,4,3"/>
        <param key="ring2" value="6,5,8,7"/>
        <param key="barrierPhases" value="3,7"/>
    </tlLogic>
</additional>
